//! Measures the fast estimator beside the paper's algorithms, and prints a Markdown table.
//!
//! The figure of merit is 1/(variance × CPU time) of g1 + 0.118 g2. Runs use one thread, so that
//! wall time is CPU time, unless they measure threads.

use resum_predict::mc::Method;
use resum_predict::*;
use resum_validate::analytic::Solvable;
use std::time::Instant;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The λ at which R′ = 1 for five flavours, to three digits.
const POINTS: [(Builtin, f64); 3] =
    [(Builtin::Thrust, 0.339), (Builtin::TotalBroadening, 0.209), (Builtin::Y3Durham, 0.59)];

fn events(count: u64) -> Settings {
    Settings::default().effort(Effort::Events(count))
}

/// The result of `work` on a new Monte Carlo, and the seconds that both took.
fn timed<T: Send>(
    builtin: Builtin,
    settings: Settings,
    threads: usize,
    work: impl FnOnce(&MonteCarlo) -> Result<T> + Send,
) -> Result<(T, f64)> {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        let (limits, start) = (builtin.limits()?, Instant::now());
        let result = work(&MonteCarlo::new(&*limits, Qcd::new(5)?, settings)?)?;
        Ok((result, start.elapsed().as_secs_f64()))
    })
}

fn variance(point: &mc::TransferPoint) -> f64 {
    point.exponent(0.118).error.powi(2)
}

fn ratio(what: String, (fast, fast_time): (f64, f64), (paper, paper_time): (f64, f64)) {
    let ratio = paper * paper_time / (fast * fast_time);
    let (fast, paper) = (fast.sqrt(), paper.sqrt());
    println!(
        "| {what} | {fast:.1e} in {fast_time:.1} s | {paper:.1e} in {paper_time:.1} s | {ratio:.1e} |"
    );
}

fn against_the_paper() -> Result {
    println!("| what | fast | paper | ratio of figures of merit |\n|---|---|---|---|");
    for (builtin, lambda) in POINTS {
        let point = |method| {
            timed(builtin, events(1 << 20).method(method), 1, |mc| {
                Ok(variance(&mc.transfer(lambda)?))
            })
        };
        ratio(format!("{builtin}, one point"), point(Method::Fast)?, point(Method::Paper)?);
    }
    for (builtin, _) in POINTS {
        let (table, time) =
            timed(builtin, events(1 << 18), 1, |mc| Ok(mc.table(TableRange::Bulk)?))?;
        let lambdas = || (1..=100).map(|i| 0.009_999 * f64::from(i) * table.domain().lambda_max);
        let fast =
            lambdas().map(|l| Ok(0.01 * variance(&table.transfer(l)?))).sum::<Result<f64>>()?;
        let paper = timed(builtin, events(1 << 15).method(Method::Paper), 1, |mc| {
            lambdas().map(|l| Ok(0.01 * variance(&mc.transfer(l)?))).sum::<Result<f64>>()
        })?;
        ratio(format!("{builtin}, 100 points"), (fast, time), paper);
    }
    Ok(())
}

fn thrust_in_one_second() -> Result {
    let (builtin, lambda) = POINTS[0];
    let exact = Solvable::Thrust.transfer(5, lambda)?.ln_f_nll.value.exp();
    let mut line = String::new();
    for log2 in 18.. {
        let settings = events(1 << log2).order(Order::Nll);
        let (f, time) = timed(builtin, settings, 1, |mc| Ok(mc.transfer(lambda)?.f(0.0)))?;
        if time > 1.0 {
            break;
        }
        line = format!(
            "{:.1e} in {time:.2} s; off the exact value by {:.1e}",
            f.error,
            f.value - exact
        );
    }
    println!("| thrust's F_NLL at R′ = 1 | error {line} |");
    Ok(())
}

fn scaling() -> Result {
    let run = |count, threads| {
        Ok::<_, _>(
            timed(Builtin::TotalBroadening, events(count), threads, |mc| {
                Ok(mc.table(TableRange::Bulk)?)
            })?
            .1,
        )
    };
    let [tenth, one, two]: [Result<f64>; 3] =
        [run(100_000, 1), run(1_000_000, 1), run(1_000_000, 2)];
    let one = one?;
    println!("| two threads against one | {:.2}× |", one / two?);
    println!("| ten times the events | {:.2} times the time |", one / tenth?);
    Ok(())
}

fn main() -> Result {
    against_the_paper()?;
    println!("\n| what | measured |\n|---|---|");
    thrust_in_one_second()?;
    scaling()
}
