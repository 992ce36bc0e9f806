//! A prediction for bins, with its band.

use crate::error::Result;
use crate::output::Doubt;
use crate::subject::with_variations;
use resum_formats::{Cell, EstimateBin, Uncertainty};
use resum_predict::{Error, Estimate, Prediction, Setup, Table, Variation};

/// A bin to predict: `factor` × (Σ(v.1) − Σ(v.0)), shown from x.0 to x.1.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub x: (f64, f64),
    pub v: (f64, f64),
    pub factor: f64,
}

/// A value, and the same under each scale variation that stays clear of the Landau pole.
#[derive(Clone, Debug)]
pub struct Banded {
    pub central: Estimate,
    pub varied: Vec<Option<f64>>,
}

impl Banded {
    /// The envelope, if every variation has a value.
    pub fn band(&self) -> Option<(f64, f64)> {
        let start =
            (!self.varied.is_empty()).then_some((self.central.value, self.central.value))?;
        self.varied.iter().try_fold(start, |(low, high), &x| Some((low.min(x?), high.max(x?))))
    }

    /// The names of [`Banded::cells`].
    pub fn columns(name: &str) -> impl Iterator<Item = String> {
        let suffixes = ["low", "high"]
            .into_iter()
            .chain(Variation::ALL.iter().map(|variation| variation.name()));
        suffixes.map(move |suffix| format!("{name}_{suffix}"))
    }

    /// The band's two ends, then each variation.
    pub fn cells(&self) -> Vec<Cell> {
        let (low, high) = self.band().unzip();
        [low, high].iter().chain(&self.varied).map(|&x| x.into()).collect()
    }

    pub fn doubt(&self) -> Option<Doubt> {
        let meaning = "there is no band, because a scale variation reaches the Landau pole or the end of the table";
        self.varied.contains(&None).then(|| Doubt("no-band".into(), meaning.into()))
    }

    /// With the errors `mc` and, if `band`, `scale`.
    pub fn yoda(&self, (low, high): (f64, f64), band: bool) -> Option<EstimateBin> {
        let Estimate { value, error } = self.central;
        let mut errors = vec![Uncertainty { down: error, up: error }];
        if band {
            let (least, most) = self.band()?;
            errors.push(Uncertainty { down: value - least, up: most - value });
        }
        Some(EstimateBin::new(low, high, value, errors))
    }
}

/// `None` below the range of a prediction.
pub fn within_range<T>(result: std::result::Result<T, Error>) -> Result<Option<T>> {
    match result {
        Err(Error::BelowRange { .. }) => Ok(None),
        other => Ok(Some(other?)),
    }
}

/// A prediction, and its scale variations if a band is wanted.
pub struct Family<'a> {
    pub central: Prediction<'a>,
    pub varied: Vec<Prediction<'a>>,
}

impl<'a> Family<'a> {
    pub fn new(table: &'a Table, setup: &Setup, band: bool) -> Result<Self> {
        let varied = with_variations(setup).into_iter().skip(1).filter(|_| band);
        let varied = varied
            .map(|setup| Prediction::new(table, &setup))
            .collect::<std::result::Result<_, _>>()?;
        Ok(Self { central: Prediction::new(table, setup)?, varied })
    }

    /// The bin, unless it reaches below the range, and the doubts about it.
    pub fn bin(&self, request: &Request) -> Result<(Option<Banded>, Vec<Doubt>)> {
        let Request { v: (low, high), factor, .. } = *request;
        let Some(content) = within_range(self.central.bin(low, high))? else {
            let smallest = self.central.smallest_v();
            let meaning = format!(
                "left out, for reaching past the Landau pole or the end of the table, at v = {smallest}"
            );
            return Ok((None, vec![Doubt("past-landau-pole".into(), meaning)]));
        };
        let varied = |prediction: &Prediction| {
            Ok(within_range(prediction.bin(low, high))?.map(|bin| factor * bin.value))
        };
        let banded = Banded {
            central: Estimate {
                value: factor * content.value,
                error: (factor * content.error).abs(),
            },
            varied: self.varied.iter().map(varied).collect::<Result<_>>()?,
        };
        let (reliability, warnings) = self.central.doubts(low, high)?;
        let doubts = warnings
            .into_iter()
            .map(Doubt::of_value)
            .chain(Doubt::of_error(reliability))
            .chain(banded.doubt());
        let doubts = doubts.collect();
        Ok((Some(banded), doubts))
    }
}

/// An empty YODA histogram of a prediction, with the settings of `table` as its metadata.
pub fn yoda_histogram(
    path: &str,
    table: &resum_formats::Table,
    band: bool,
) -> resum_formats::Estimate {
    let mut histogram =
        resum_formats::Estimate::new(path, "resum", &["mc", "scale"][..1 + usize::from(band)]);
    for (key, value) in table.settings() {
        histogram.annotate(key, value.clone());
    }
    histogram
}

/// A bin's edges as they are named in a warning.
pub fn label((low, high): (f64, f64)) -> String {
    let short = |x: f64| format!("{x:.5e}").parse().unwrap_or(x);
    format!("bin {}..{}", short(low), short(high))
}
