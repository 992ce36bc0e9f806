//! The table of an observable that was written in Rust, away from its program.

use crate::support::Desk;
use resum::predict::{MonteCarlo, NumericLimits, Qcd, Settings, TableRange};
use resum::{
    Band, Builtin, Definition, Effort, FourVector, Match, Observable, Real, Storing, Study,
};

/// τ + 3τ², under any name. It has thrust's limits, and another fixed order.
struct Polynomial(&'static str);

impl Observable for Polynomial {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let tau = Builtin::Thrust.value(particles);
        tau + 3.0 * tau * tau
    }

    fn name(&self) -> String {
        self.0.into()
    }
}

fn stored(desk: &Desk, name: &'static str) -> Study {
    let study = Study::new(Definition::new(Polynomial(name))).effort(Effort::Events(256));
    let table = study.table(None, &Storing::to(desk.0.path().join("own.json"))).unwrap();
    study.using(table)
}

#[test]
fn every_command_takes_it_and_matches_it() {
    let desk = Desk::new();
    let mut study = stored(&desk, "poly");
    (study.physics.matching, study.physics.omega) = (Some(Match::LogR), Some(0.3));
    let in_rust = study.predict(&[0.1], Band::Without).unwrap().rows[0].sigma.value;
    for name in ["", "poly"] {
        let line = format!("predict {name} --table own.json --match log-r --omega 0.3 --v 0.1");
        assert_eq!(desk.csv(&line).number(0, "sigma"), in_rust);
    }
    desk.write("data.csv", "low,high,value,error\n0.1,0.2,1.6,0.1\n");
    for command in [
        "transfer",
        "expand",
        "verify",
        "moments",
        "compare --data data.csv",
        "fit --range 0:1 --data data.csv",
    ] {
        assert_eq!(desk.csv(&format!("{command} --table own.json")).settings["observable"], "poly");
    }
    desk.refuses("predict --table own.json --nlo", "needs the definition of poly");
}

#[test]
fn its_name_is_not_taken_for_its_identity() {
    let desk = Desk::new();
    stored(&desk, "thrust");
    desk.refuses(
        "predict thrust --table own.json --match log-r",
        "another definition of that name",
    );
    let sigma = |table| {
        desk.csv(&format!("predict --table {table} --match log-r --v 0.1")).number(0, "sigma")
    };
    assert!(sigma("own.json") < sigma("t.json") - 0.02);
}

#[test]
fn a_bare_table_of_the_lower_crates_is_resummed_with_a_warning() {
    let desk = Desk::new();
    let limits = NumericLimits::new(Polynomial("thrust")).unwrap();
    let settings = Settings::default().effort(Effort::Events(64));
    let monte_carlo = MonteCarlo::new(&limits, Qcd::new(5).unwrap(), settings).unwrap();
    monte_carlo.table(TableRange::Bulk).unwrap().save(desk.0.path().join("own.json")).unwrap();
    assert!(desk.csv("predict --table own.json --v 0.1").flags(0, "unverified"));
    desk.refuses("predict --table own.json --match log-r", "matching needs the definition");
    desk.ok("predict 'tau + 3 * tau**2' --table own.json --match log-r --v 0.1");
}

#[test]
fn the_fixture_of_format_2_keeps_its_first_order_and_its_shift() {
    let desk = Desk::new();
    desk.write("own.json", include_str!("../fixtures/polynomial-version-2.json"));
    let options = "--table own.json --match log-r --omega 0.3 --v 0.15";
    let attached = desk.csv(&format!("predict {options}"));
    let computed = desk.csv(&format!("predict 'tau + 3 * tau**2' {options}"));
    assert!((attached.number(0, "sigma") - computed.number(0, "sigma")).abs() < 1e-5);
    assert!((attached.settings["c_v"].parse::<f64>().unwrap() - 2.0).abs() < 1e-3);
}
