use crate::error::{Result, usage};
use crate::figures;
use crate::options::{Theory, svg_path};
use crate::output::{self, Doubt, Doubts, Format};
use crate::plot::{Axis, Figure, Panel, Point, Series, Style};
use crate::subject::{Source, Subject};
use resum_formats::Cell;
use resum_predict::mc::{self, Domain, Term, TransferPoint};
use resum_predict::scet::SigmaMax;
use resum_predict::{Estimate, Setup, TableRange, Warning};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Formula {
    /// The paper's master_formula_2, free of N3LL terms
    Expanded,
    /// Also F at --alphas from its unexpanded master_formula, beside F from the expanded one
    Unexpanded,
}

/// Print g0, g1, g2 and each NNLL term of the transfer function
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum transfer thrust --lambda 0.1,0.2
  resum transfer wide-broadening --lambda 0.2 --method paper --events 1e6
  resum transfer y3-durham --plot terms.svg")]
pub struct Args {
    /// The values of lambda = alpha_s beta0 ln(1/v)/4 pi [default: a grid]
    #[arg(long, value_name = "X,X,...", value_delimiter = ',', allow_hyphen_values = true)]
    lambda: Vec<f64>,
    /// The master formula
    #[arg(long, default_value = "expanded", conflicts_with = "table", ignore_case = true)]
    formula: Formula,
    /// Draw F_NLL and the terms into this SVG file
    #[arg(long, value_name = "FILE", value_parser = svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    theory: Theory,
}

const COLUMNS: [&str; 10] =
    ["observable", "nf", "lambda", "r_prime", "g0", "g1", "g1_err", "g2", "g2_err", "g2_max"];

impl Args {
    /// Refuses a λ outside the domain, and names the smallest v too.
    fn check(&self, domain: &Domain, setup: &Setup, subject: &Subject) -> Result {
        match self.lambda.iter().try_for_each(|&lambda| domain.check(lambda)) {
            Err(error @ mc::Error::OutOfDomain { .. }) => {
                let v = setup.smallest_v(subject.properties.d, domain)?;
                Err(usage!("{error}, and at this alpha_s and Q the smallest v that works is {v:?}"))
            }
            other => Ok(other?),
        }
    }

    fn points(&self, setup: &Setup, subject: &Subject) -> Result<Vec<TransferPoint>> {
        if subject.stored().is_none() && !self.lambda.is_empty() {
            let monte_carlo = subject.monte_carlo()?;
            self.check(&monte_carlo.domain(), setup, subject)?;
            return self.lambda.iter().map(|&lambda| Ok(monte_carlo.transfer(lambda)?)).collect();
        }
        let table = subject
            .table(|domain| self.check(domain, setup, subject).map(|()| TableRange::Bulk))?;
        let Domain { bulk_end, landau_pole, .. } = table.domain();
        let grid = (0..)
            .map(|i| f64::from(i) * 2.0 * landau_pole / 100.0)
            .take_while(|&lambda| lambda <= bulk_end);
        let lambdas = if self.lambda.is_empty() { grid.collect() } else { self.lambda.clone() };
        lambdas.iter().map(|&lambda| Ok(table.transfer(lambda)?)).collect()
    }

    pub fn run(self, format: Format) -> Result {
        let mut setup = self.theory.setup()?;
        let subject = self.source.open(&setup)?;
        // A stored table holds every term of its own order.
        setup.order = subject.stored().map_or(setup.order, |table| table.settings().order);
        let points = self.points(&setup, &subject)?;
        let (coupling, scaling) = (setup.coupling()?, subject.properties.scaling);
        let unexpanded =
            (self.formula == Formula::Unexpanded).then(|| subject.monte_carlo()).transpose()?;

        let terms = |suffix| Term::ALL.iter().map(move |term| format!("{}{suffix}", term.name()));
        let formulae = ["f", "f_err", "f_unexpanded", "f_unexpanded_err"]
            .iter()
            .filter(|_| unexpanded.is_some());
        let rest = ["f_nll", "f_nll_err", "exponent_err"].iter().chain(formulae).chain(&[
            "events",
            "reliability",
            "warnings",
        ]);
        let columns = COLUMNS.map(String::from).into_iter().chain(terms("")).chain(terms("_err"));
        let mut table = output::table(columns.chain(rest.map(|name| name.to_string())));
        subject.describe(&mut table);
        table.setting("order", setup.order.to_string()).setting("alphas_q", coupling.alphas());

        let mut doubts = Doubts::default();
        for point in &points {
            let lambda = point.lambda();
            let g = SigmaMax::new(*coupling.qcd(), scaling, setup.order).exponents(lambda)?;
            let pair = |estimate: Estimate| [estimate.value, estimate.error];
            let mut numbers = vec![lambda, point.r_prime(), g.g0 + 0.0];
            numbers.extend(pair(point.ln_f_nll().shifted(g.g1)));
            numbers.extend(pair(point.correction().shifted(g.g2)));
            numbers.push(g.g2);
            numbers.extend(Term::ALL.iter().map(|&term| point.term(term).value + 0.0));
            numbers.extend(Term::ALL.iter().map(|&term| point.term(term).error));
            numbers.extend(pair(point.f(0.0)));
            numbers.push(point.exponent(coupling.alphas()).error);
            if let Some(monte_carlo) = &unexpanded {
                numbers.extend(pair(point.f(coupling.alphas())));
                numbers.extend(pair(monte_carlo.unexpanded(lambda, coupling.alphas())?));
            }
            let near = Warning::near_landau_pole(lambda, &scaling).map(Doubt::of_value);
            let imprecise =
                Doubt::of_precision(point.exponent(0.118).error, self.source.sampling.precision());
            let all = near.into_iter().chain(Doubt::of_error(point.reliability())).chain(imprecise);
            let last = [
                point.events().into(),
                point.reliability().to_string().into(),
                doubts.note(&format!("lambda = {lambda}"), all),
            ];
            let first = [subject.builtin.to_string().into(), coupling.qcd().nf().into()];
            table.row(first.into_iter().chain(numbers.into_iter().map(Cell::from)).chain(last));
        }
        if let Some(path) = &self.plot {
            figures::save(
                &figure(&points, format!("{}, {} flavours", subject.builtin, coupling.qcd().nf())),
                path,
            )?;
        }
        doubts.report(3);
        format.print(&table)
    }
}

/// The terms above, and F_NLL below.
fn figure(points: &[TransferPoint], title: String) -> Figure {
    let mut points: Vec<_> = points.iter().collect();
    points.sort_by(|a, b| a.lambda().total_cmp(&b.lambda()));
    let series = |label: &str, of: &dyn Fn(&TransferPoint) -> Estimate| {
        let point = |p: &&TransferPoint| {
            let Estimate { value, error } = of(p);
            Point {
                x: (p.lambda(), p.lambda()),
                y: value,
                y_range: Some((value - error, value + error)),
            }
        };
        Series {
            label: label.into(),
            style: Style::Line,
            points: points.iter().map(point).collect(),
        }
    };
    let linear = |label: &str| Axis { label: label.into(), log: false };
    let terms =
        Term::ALL.iter().map(|&term| series(&term.name().replace('_', " "), &|p| p.term(term)));
    Figure {
        title,
        x: linear("λ"),
        main: Panel { y: linear("δF / (αs F_NLL)"), series: terms.collect() },
        ratio: Some(Panel { y: linear("F_NLL"), series: vec![series("", &|p| p.f(0.0))] }),
    }
}
