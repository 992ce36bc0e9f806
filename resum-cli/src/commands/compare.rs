use crate::bins::{self, Banded, Family, Request};
use crate::data::{DataOptions, Measured};
use crate::error::{Result, usage};
use crate::figures::{self, PlotOptions};
use crate::options::{Physics, Theory};
use crate::output::{self, Doubt, Doubts, Format};
use crate::plot::{Axis, Figure, Panel, Point, Series, Style};
use crate::subject::{Source, with_variations};
use resum_formats::{Bin, Cell};
use resum_predict::{Builtin, Setup, Table, three_parton_end};

/// Compare the matched prediction, with its band, with a measured histogram
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum compare thrust --data ALEPH_2004_S5765862.yoda --histogram d54-x01-y01 --axis one-minus --plot thrust.svg
  resum compare wide-broadening --data mine.csv --q 189 --hadronisation factors.csv")]
pub struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    theory: Theory,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    plot: PlotOptions,
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        let Ok([measured]) = <[Measured; 1]>::try_from(self.data.read(&self.theory.q)?) else {
            return Err(usage!("compare takes one histogram; fit takes several"));
        };
        let setup = self.theory.setup_at(measured.q)?;
        let subject = self.source.open(&setup)?;
        let setup = self.physics.apply(setup, &subject, true)?;
        let requests: Vec<_> =
            measured.histogram.bins.iter().map(|bin| measured.request(bin)).collect();
        let edges: Vec<f64> =
            requests.iter().flatten().flat_map(|request| [request.v.0, request.v.1]).collect();
        let table = subject.table_for(&with_variations(&setup), &edges)?;
        let family = Family::new(&table, &setup, setup.free_scales.is_none())?;
        let advice = measured.axis_advice(&family.central, three_parton_end(&subject.builtin)?)?;

        let columns = ["low", "high", "data", "data_err", "prediction", "prediction_err"]
            .map(String::from)
            .into_iter();
        let mut output = output::table(
            columns.chain(Banded::columns("band")).chain(["ratio".into(), "warnings".into()]),
        );
        subject.describe(&mut output);
        output.setting("data", measured.label.as_str()).setting("axis", measured.axis.to_string());
        output.setting("q", setup.q).setting("alphas", setup.alphas);
        let factors = !self.data.hadronisation.is_empty();
        Physics::describe(&mut output, &setup, &subject, factors);
        let band = !family.varied.is_empty();
        let mut histogram =
            bins::yoda_histogram(measured.histogram.name.trim_start_matches("/REF"), &output, band);

        let (mut doubts, mut predicted) = (Doubts::default(), 0);
        for (bin, request) in measured.histogram.bins.iter().zip(&requests) {
            let (banded, all) = match request {
                Ok(request) => family.bin(request)?,
                Err(reason) => {
                    (None, vec![Doubt("left-out".into(), format!("left out: {reason}"))])
                }
            };
            let edge = |x: f64| if x.is_finite() { Cell::from(x) } else { Cell::Missing };
            let mut cells = vec![
                edge(bin.low),
                edge(bin.high),
                bin.value.into(),
                bin.error.map(|error| error.mean()).into(),
            ];
            if let Some(banded) = &banded {
                cells.extend(
                    [banded.central.value.into(), banded.central.error.into()]
                        .into_iter()
                        .chain(banded.cells()),
                );
                banded.yoda((bin.low, bin.high), band).map(|bin| histogram.bin(bin));
                predicted += 1;
            }
            cells.resize(6 + Banded::columns("").count(), Cell::Missing);
            let ratio = banded
                .zip(bin.value)
                .map(|(banded, data)| banded.central.value / data)
                .filter(|ratio| ratio.is_finite());
            output.row(
                cells
                    .into_iter()
                    .chain([ratio.into(), doubts.note(&bins::label((bin.low, bin.high)), all)]),
            );
        }
        if predicted == 0 {
            let cause = advice.or(requests.into_iter().find_map(|request| request.err()));
            return Err(usage!(
                "no bin can be predicted: {}",
                cause.unwrap_or("all lie past the Landau pole".into())
            ));
        }
        if let Some(path) = &self.plot.plot {
            let title = figures::title(subject.builtin, &setup, factors || setup.shift.is_some());
            let drawing = Drawing {
                measured: &measured,
                requests: &requests,
                cumulative: self.data.cumulative,
            };
            figures::save(
                &drawing.figure(&table, &self.plot.setups(&setup), subject.builtin, title)?,
                path,
            )?;
        }
        doubts.report(3);
        advice.inspect(|advice| output::warn(advice));
        if format == Format::Yoda {
            output::to_stdout(&resum_formats::to_yoda(&[histogram])?)
        } else {
            format.print(&output)
        }
    }
}

struct Drawing<'a> {
    measured: &'a Measured,
    requests: &'a [std::result::Result<Request, String>],
    cumulative: bool,
}

impl Drawing<'_> {
    /// The data and each prediction, each bin divided by its `unit`.
    fn series(
        &self,
        table: &Table,
        setups: &[Setup],
        unit: impl Fn(&Bin) -> Option<f64>,
    ) -> Result<Vec<Series>> {
        let bins = &self.measured.histogram.bins;
        let mut all = Vec::new();
        for setup in setups {
            let family = Family::new(table, setup, setup.free_scales.is_none())?;
            let mut points = Vec::new();
            for (bin, request) in bins.iter().zip(self.requests) {
                if let (Ok(request), Some(unit)) = (request, unit(bin)) {
                    points.extend(
                        family
                            .bin(request)?
                            .0
                            .map(|banded| figures::point(request.x, &banded, unit)),
                    );
                }
            }
            let style = if self.cumulative { Style::Line } else { Style::Steps };
            all.push(Series { label: figures::legend(setup), style, points });
        }
        let point = |bin: &Bin| {
            let (value, unit) = (bin.value?, unit(bin)?);
            let y_range =
                bin.error.map(|error| ((value - error.down) / unit, (value + error.up) / unit));
            Some(Point { x: (bin.low, bin.high), y: value / unit, y_range })
        };
        all.push(Series {
            label: self.measured.label.clone(),
            style: Style::Markers,
            points: bins.iter().filter_map(point).collect(),
        });
        Ok(all)
    }

    fn figure(
        &self,
        table: &Table,
        setups: &[Setup],
        builtin: Builtin,
        title: String,
    ) -> Result<Figure> {
        use resum_predict::Axis::{Log, MinusLog, OneMinus, Sqrt, Value};
        let symbol = figures::symbol(builtin);
        let x = match self.measured.axis {
            OneMinus if builtin == Builtin::Thrust => "T".into(),
            OneMinus => format!("(1 − {symbol})"),
            Sqrt => format!("√{symbol}"),
            Log => format!("(ln {symbol})"),
            MinusLog => format!("(−ln {symbol})"),
            _ => symbol,
        };
        let edges = self.measured.histogram.bins.iter().map(|bin| bin.low);
        let log = self.measured.axis == Value
            && edges.clone().all(|x| x > 0.0)
            && figures::spans_decades(edges, 100.0);
        let y = if self.cumulative { "Σ".into() } else { format!("(1/σ) dσ/d{x}") };
        let ratios = self.series(table, setups, |bin| bin.value.filter(|&value| value > 0.0))?;
        Ok(Figure {
            title,
            x: Axis { label: x.trim_matches(['(', ')']).into(), log },
            main: figures::panel(y, self.series(table, setups, |_| Some(1.0))?),
            ratio: Some(Panel {
                y: Axis { label: "ratio to data".into(), log: false },
                series: ratios,
            }),
        })
    }
}
