use crate::bins::{self, Banded, Family, Request, within_range};
use crate::error::{Result, usage};
use crate::figures::{self, PlotOptions};
use crate::options::{Physics, Theory};
use crate::output::{self, Doubt, Doubts, Format};
use crate::plot::{Axis, Figure, Series, Style};
use crate::subject::{Source, Subject};
use resum_formats::Cell;
use resum_predict::mc::Domain;
use resum_predict::{Estimate, Point, Setup, Table, TableRange, Warning, three_parton_end};

/// Print the cumulative distribution Sigma(v) and its derivative
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum predict total-broadening
  resum predict thrust --v 0.02,0.05,0.1 --q 206 --format csv
  resum predict c-parameter --match log-r --band --plot c.svg --all-orders
  resum predict thrust --match mod-r --omega 0.5 --bins 0,0.05,0.1,0.2,0.4 --format yoda")]
pub struct Args {
    /// The values of the observable [default: a grid]
    #[arg(long, value_name = "V,V,...", value_delimiter = ',', allow_hyphen_values = true)]
    v: Vec<f64>,
    /// Print the mean of dSigma/dv between these edges instead. YODA takes --v as edges too
    #[arg(
        long,
        value_name = "V,V,...",
        value_delimiter = ',',
        allow_hyphen_values = true,
        conflicts_with = "v"
    )]
    bins: Vec<f64>,
    /// Add the scale variations and their envelope
    #[arg(long)]
    band: bool,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    theory: Theory,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    plot: PlotOptions,
}

/// Round numbers from `low` up to below `high`, ten a decade if the range is short.
fn round_numbers(low: f64, high: f64) -> Vec<f64> {
    let decades = (high / low).log10();
    let mantissas: &[f64] = match decades {
        ..3.5 => &[1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0],
        ..12.0 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let powers = (low.log10().floor() as i32..=high.log10().ceil() as i32)
        .step_by(1 + (decades / 40.0) as usize);
    let numbers = powers.flat_map(|power| {
        mantissas.iter().filter_map(move |m| format!("{m}e{power}").parse().ok())
    });
    numbers.filter(|v| (low..high).contains(v)).collect()
}

/// Σ and dΣ/dv with their bands.
fn banded(family: &Family, v: f64) -> Result<(Point, [Banded; 2])> {
    let point = family.central.at(v)?;
    let varied = family
        .varied
        .iter()
        .map(|prediction| within_range(prediction.at(v)))
        .collect::<Result<Vec<_>>>()?;
    let of = |pick: fn(&Point) -> Estimate| Banded {
        central: pick(&point),
        varied: varied.iter().map(|point| point.as_ref().map(|point| pick(point).value)).collect(),
    };
    let both = [of(|point| point.sigma), of(|point| point.dsigma_dv)];
    Ok((point, both))
}

/// A prediction that is ready to print.
struct Job<'a> {
    subject: &'a Subject,
    setup: &'a Setup,
    table: &'a Table,
    family: Family<'a>,
    /// The kinematic end.
    end: f64,
}

impl Job<'_> {
    fn output(&self, columns: impl IntoIterator<Item = String>) -> Result<resum_formats::Table> {
        let mut table = output::table(columns);
        self.subject.describe(&mut table);
        table.setting("q", self.setup.q).setting("alphas", self.setup.alphas);
        table.setting("alphas_q", self.setup.coupling()?.alphas());
        Physics::describe(&mut table, self.setup, self.subject, false);
        Ok(table)
    }

    /// Round values in the bulk, without those at either end where the prediction is negative.
    fn grid(&self) -> Result<Vec<f64>> {
        let mut bulk = self.table.domain();
        bulk.lambda_max = bulk.bulk_end;
        let all = round_numbers(self.setup.smallest_v(self.subject.properties.d, &bulk)?, self.end);
        let points = all
            .iter()
            .map(|&v| self.family.central.at(v))
            .collect::<std::result::Result<Vec<_>, _>>()?;
        let sound = |point: &Point| {
            !point.warnings.iter().any(|w| matches!(w, Warning::Negative | Warning::NearLandauPole))
        };
        match (points.iter().position(sound), points.iter().rposition(sound)) {
            (Some(first), Some(last)) => Ok(all[first..=last].to_vec()),
            _ if all.is_empty() => Err(usage!(
                "at this energy the bulk of the distribution lies above its kinematic end: give --v"
            )),
            _ => Ok(all),
        }
    }

    fn print_points(&self, values: &[f64], precision: Option<f64>, format: Format) -> Result {
        let band = !self.family.varied.is_empty();
        let bands = ["sigma", "dsigma_dv"].into_iter().filter(|_| band).flat_map(Banded::columns);
        let columns = ["v", "sigma", "sigma_err", "dsigma_dv", "dsigma_dv_err"]
            .map(String::from)
            .into_iter()
            .chain(bands);
        let mut table =
            self.output(columns.chain(["lambda", "reliability", "warnings"].map(String::from)))?;
        let mut doubts = Doubts::default();
        for &v in values {
            let (point, both) = banded(&self.family, v)?;
            let beyond =
                format!("above the kinematic end, which for three partons is {:.4}", self.end);
            let beyond = (v > self.end && self.setup.matching.is_none())
                .then(|| Doubt("above-kinematic-end".into(), beyond));
            let all = point.warnings.iter().map(|&warning| Doubt::of_value(warning)).chain(beyond);
            let all = all.chain(Doubt::of_error(point.reliability)).chain(both[0].doubt());
            let error = self.table.transfer(point.lambda)?.exponent(0.118).error;
            let warnings = doubts
                .note(&format!("v = {v:?}"), all.chain(Doubt::of_precision(error, precision)));
            let numbers = [
                v,
                point.sigma.value,
                point.sigma.error,
                point.dsigma_dv.value,
                point.dsigma_dv.error,
            ];
            let cells = numbers
                .map(Cell::from)
                .into_iter()
                .chain(both.iter().filter(|_| band).flat_map(Banded::cells));
            table.row(cells.chain([
                point.lambda.into(),
                point.reliability.to_string().into(),
                warnings,
            ]));
        }
        doubts.report(3);
        format.print(&table)
    }

    fn print_bins(&self, edges: &[f64], format: Format) -> Result {
        let band = !self.family.varied.is_empty();
        let columns = ["low", "high", "value", "error"].map(String::from).into_iter();
        let mut table = self.output(
            columns.chain(Banded::columns("band").filter(|_| band)).chain(["warnings".into()]),
        )?;
        let mut histogram =
            bins::yoda_histogram(&format!("/resum/{}", self.subject.builtin), &table, band);
        let mut doubts = Doubts::default();
        for edge in edges.windows(2) {
            let x = (edge[0], edge[1]);
            let (banded, all) =
                self.family.bin(&Request { x, v: x, factor: (x.1 - x.0).recip() })?;
            let mut cells: Vec<Cell> = vec![x.0.into(), x.1.into()];
            if let Some(banded) = banded {
                cells.extend(
                    [banded.central.value.into(), banded.central.error.into()]
                        .into_iter()
                        .chain(banded.cells()),
                );
                banded.yoda(x, band).map(|bin| histogram.bin(bin));
            }
            cells.resize(4 + Banded::columns("").filter(|_| band).count(), Cell::Missing);
            table.row(cells.into_iter().chain([doubts.note(&bins::label(x), all)]));
        }
        doubts.report(3);
        if format == Format::Yoda {
            output::to_stdout(&resum_formats::to_yoda(&[histogram])?)
        } else {
            format.print(&table)
        }
    }

    /// The distribution from `low` to `high`: in ln v if that spans decades.
    fn figure(&self, setups: &[Setup], low: f64, high: f64) -> Result<Figure> {
        let log = figures::spans_decades([low, high].into_iter(), 100.0);
        let mut series = Vec::new();
        for setup in setups {
            let family = Family::new(self.table, setup, setup.free_scales.is_none())?;
            let point = |i: u8| {
                let v = (low * (high / low).powf(f64::from(i) / 150.0)).clamp(low, high);
                Ok(figures::point(
                    (v, v),
                    &banded(&family, v)?.1[1],
                    if log { v.recip() } else { 1.0 },
                ))
            };
            series.push(Series {
                label: figures::legend(setup),
                style: Style::Line,
                points: (0..=150).map(point).collect::<Result<_>>()?,
            });
        }
        let symbol = figures::symbol(self.subject.builtin);
        let y =
            Axis { label: format!("dΣ/d{}{symbol}", if log { " ln " } else { "" }), log: false };
        let title = figures::title(self.subject.builtin, self.setup, self.setup.shift.is_some());
        Ok(Figure {
            title,
            x: Axis { label: symbol, log },
            main: crate::plot::Panel { y, series },
            ratio: None,
        })
    }
}

impl Args {
    /// How far the table must reach. A value outside the domain is refused here, before any run.
    fn range(&self, setup: &Setup, d: f64, domain: &Domain, binned: bool) -> Result<TableRange> {
        let mut needed = 0.0_f64;
        for &v in self.v.iter().chain(&self.bins).filter(|&&v| !(binned && v == 0.0)) {
            let lambda = setup.lambda(v, d, domain);
            // A bin that is out of reach is marked; a point is an error.
            needed =
                needed.max(if binned { within_range(lambda)?.unwrap_or(0.0) } else { lambda? });
        }
        let band = self.band || self.plot.plot.is_some();
        Ok(match needed {
            _ if band && needed <= domain.wide_end => TableRange::Wide,
            _ if needed <= domain.bulk_end => TableRange::Bulk,
            _ => TableRange::UpTo(needed),
        })
    }

    pub fn run(self, format: Format) -> Result {
        let binned = format == Format::Yoda || !self.bins.is_empty();
        let given = [&self.v[..], &self.bins].concat();
        if binned && (given.len() == 1 || given.windows(2).any(|edge| edge[0] >= edge[1])) {
            return Err(usage!("bins need at least two edges, in rising order"));
        }
        let setup = self.theory.setup()?;
        let subject = self.source.open(&setup)?;
        let setup = self.physics.apply(setup, &subject, false)?;
        let table =
            subject.table(|domain| self.range(&setup, subject.properties.d, domain, binned))?;
        let end = match &setup.matching {
            Some(matching) => matching.fixed_order().end(),
            None => three_parton_end(&subject.builtin)?,
        };
        let job = Job {
            subject: &subject,
            setup: &setup,
            table: &table,
            family: Family::new(&table, &setup, self.band)?,
            end,
        };
        let values = if given.is_empty() { job.grid()? } else { given };

        if let Some(path) = &self.plot.plot {
            let low = values
                .iter()
                .copied()
                .fold(f64::INFINITY, f64::min)
                .max(job.family.central.smallest_v());
            let high = if self.v.is_empty() && self.bins.is_empty() {
                end
            } else {
                values.iter().copied().fold(low, f64::max)
            };
            figures::save(&job.figure(&self.plot.setups(&setup), low, high)?, path)?;
        }
        if binned {
            job.print_bins(&values, format)
        } else {
            job.print_points(&values, self.source.sampling.precision(), format)
        }
    }
}
