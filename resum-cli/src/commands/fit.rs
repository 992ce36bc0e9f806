use crate::bins::{self, Family};
use crate::data::{DataOptions, Measured};
use crate::error::{Result, usage};
use crate::options::{Physics, Theory, range};
use crate::output::{self, Doubt, Doubts, Format};
use crate::subject::Source;
use resum_formats::{Cell, Defect, Matrix};
use resum_predict::{
    Dataset, Fit, FitResult, FittedParameter, Measurement, Setup, Table, three_parton_end,
};
use std::path::{Path, PathBuf};

/// Fit alpha_s(M_Z), and Omega if asked, to one or several histograms
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum fit thrust --data ALEPH_2004_S5765862.yoda --histogram d54-x01-y01 --axis one-minus --range 0.08:0.25
  resum fit thrust --data ALEPH_2004_S5765862.yoda --histogram d54-x01-y01,d59-x01-y01 \\
      --axis one-minus,value --q 91.2,189 --range 0.08:0.25 --fit-omega")]
pub struct Args {
    /// Fit the bins that lie within this range of the observable's own value, whatever the axis
    #[arg(long, value_name = "LO:HI", value_parser = range, allow_hyphen_values = true)]
    range: (f64, f64),
    /// Fit Omega too, starting from --omega
    #[arg(long, conflicts_with = "hadronisation")]
    fit_omega: bool,
    /// A square table that replaces the errors: a row for every bin of the histograms, in their files' order
    #[arg(long, value_name = "FILE")]
    covariance: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    theory: Theory,
    #[command(flatten)]
    physics: Physics,
}

/// The bins that enter the fit.
#[derive(Default)]
struct Selection {
    datasets: Vec<Dataset>,
    /// Each one's row in the covariance matrix.
    rows: Vec<usize>,
    /// The number of bins in the files.
    total: usize,
    left_out: Vec<String>,
    doubts: Doubts,
}

impl Args {
    fn holds(&self, (low, high): (f64, f64)) -> bool {
        // The edges of real files carry rounding.
        let low = if self.data.cumulative { high } else { low };
        low >= self.range.0 * (1.0 - 1e-5) && high <= self.range.1 * (1.0 + 1e-5)
    }

    fn select(
        &self,
        measured: &Measured,
        setup: &Setup,
        table: &Table,
        selection: &mut Selection,
    ) -> Result {
        let family = Family::new(table, setup, setup.free_scales.is_none())?;
        let mut dataset = Dataset::new(setup.q, Vec::new());
        for bin in &measured.histogram.bins {
            let request = measured.request(bin);
            let v =
                request.as_ref().map_or(measured.axis.bin(bin.low, bin.high), |request| request.v);
            // An open bin is named if it overlaps the range, since it can never lie within it.
            let open =
                (bin.high - bin.low).is_infinite() && v.0 < self.range.1 && v.1 > self.range.0;
            if !(self.holds(v) || open) {
                continue;
            }
            let harmless = |defect: &Defect| match defect {
                Defect::MissingError | Defect::ZeroError => self.covariance.is_some(),
                other => *other == Defect::NoWidth,
            };
            let place = format!("{} {}", measured.label, bins::label((bin.low, bin.high)));
            let reason = match (request, bin.defects().find(|defect| !harmless(defect))) {
                (Err(reason), _) => reason,
                (_, Some(defect)) => defect.to_string(),
                (Ok(request), None) => match family.bin(&request)? {
                    (Some(banded), doubts) if !banded.varied.contains(&None) => {
                        let (value, error) = (bin.value.unwrap_or_default(), bin.error.map_or(0.0, |error| error.mean()));
                        dataset.bins.push(Measurement { low: v.0, high: v.1, factor: request.factor, value, error });
                        selection.rows.push(selection.total + bin.row);
                        selection.doubts.note(&place, doubts);
                        continue;
                    }
                    _ => "it, or a scale variation of it, reaches past the Landau pole or the end of the table".into(),
                },
            };
            selection
                .doubts
                .note(&place, [Doubt(String::new(), format!("left out of the fit: {reason}"))]);
            selection.left_out.push(format!("{place} ({reason})"));
        }
        selection.total += measured.histogram.bins.len();
        selection.datasets.push(dataset);
        Ok(())
    }

    pub fn run(mut self, format: Format) -> Result {
        let all = self.data.read(&self.theory.q)?;
        if let Some(unknown) = all.iter().find(|measured| measured.q.is_none() && all.len() > 1) {
            return Err(usage!(
                "{} does not state its energy: give --q, with one value or one for each histogram",
                unknown.label
            ));
        }
        if self.fit_omega {
            self.physics.omega.get_or_insert(0.3);
        }
        let setup = self.theory.setup_at(all[0].q)?;
        let subject = self.source.open(&setup)?;
        let setup = self.physics.apply(setup, &subject, true)?;
        let table = subject.table(|_| Ok(resum_predict::TableRange::Wide))?;

        let (mut selection, mut advice) = (Selection::default(), Vec::new());
        for measured in &all {
            let mut here = setup.clone();
            here.q = measured.q.unwrap_or(setup.q);
            self.select(measured, &here, &table, &mut selection)?;
            advice.extend(measured.axis_advice(
                &Family::new(&table, &here, false)?.central,
                three_parton_end(&subject.builtin)?,
            )?);
        }
        if selection.rows.is_empty() {
            let cause = advice
                .first()
                .or(selection.left_out.first())
                .map_or("widen --range", String::as_str);
            return Err(usage!("no usable bin lies within the range of v: {cause}"));
        }
        advice.iter().for_each(|advice| output::warn(advice));
        let energies: Vec<_> =
            selection.datasets.iter().map(|dataset| dataset.q.to_string()).collect();
        let covariance =
            self.covariance.as_deref().map(|path| covariance(path, &selection)).transpose()?;
        let mut fit = Fit::new(selection.datasets);
        (fit.covariance, fit.free_omega) = (covariance, self.fit_omega);
        let result = fit.run(&table, &setup)?;

        let mut output = output::table(["name", "value", "error"]);
        subject.describe(&mut output);
        output.setting(
            "data",
            all.iter().map(|measured| measured.label.as_str()).collect::<Vec<_>>().join("; "),
        );
        output
            .setting("q", energies.join(","))
            .setting("range", format!("{}:{}", self.range.0, self.range.1));
        let mut fitted = setup;
        if let (Some(shift), Some(omega)) = (&mut fitted.shift, &result.omega) {
            shift.omega = omega.value;
        }
        Physics::describe(&mut output, &fitted, &subject, !self.data.hadronisation.is_empty());
        output.setting("errors", "the error column is experimental; the scale and Monte Carlo errors have rows of their own");
        output.setting("bins", selection.rows.len());
        output.setting(
            "left_out",
            if selection.left_out.is_empty() {
                "none".into()
            } else {
                selection.left_out.join("; ")
            },
        );
        add_rows(&mut output, &result);
        selection.doubts.report(usize::MAX);
        format.print(&output)
    }
}

/// The rows and columns of the selected bins.
fn covariance(path: &Path, selection: &Selection) -> Result<Vec<Vec<f64>>> {
    let matrix = Matrix::read(path)?;
    let (size, total) = (matrix.rows().len(), selection.total);
    if size != total {
        return Err(usage!(
            "{} has {size} rows, but needs one for each of the {total} bins, fitted or not",
            path.display()
        ));
    }
    Ok(selection
        .rows
        .iter()
        .map(|&i| selection.rows.iter().map(|&j| matrix.rows()[i][j]).collect())
        .collect())
}

fn add_rows(output: &mut resum_formats::Table, result: &FitResult) {
    let mut row =
        |name: String, value: Cell, error: f64| _ = output.row([name.into(), value, error.into()]);
    let parameters = [("alphas", Some(&result.alphas)), ("omega", result.omega.as_ref())];
    let parameters: Vec<(&str, &FittedParameter)> =
        parameters.into_iter().filter_map(|(name, p)| Some((name, p?))).collect();
    for (name, p) in &parameters {
        row(name.to_string(), p.value.into(), p.experimental);
        for (kind, error) in
            [("experimental", p.experimental), ("scale", p.scale()), ("monte_carlo", p.monte_carlo)]
        {
            row(format!("{name}_error_{kind}"), error.into(), 0.0);
        }
    }
    row("chi2".into(), result.chi2.into(), 0.0);
    row("ndf".into(), result.ndf.into(), 0.0);
    let per_ndf = (result.ndf > 0).then(|| result.chi2 / result.ndf as f64);
    for (name, value) in [
        ("chi2_per_ndf", per_ndf),
        ("p_value", result.p_value),
        ("correlation", result.correlation),
    ] {
        if let Some(value) = value {
            row(name.into(), value.into(), 0.0);
        }
    }
    for (name, p) in &parameters {
        for (variation, shift) in &p.scale_shifts {
            row(format!("{name}_shift_{}", variation.name()), (*shift).into(), 0.0);
        }
    }
}
