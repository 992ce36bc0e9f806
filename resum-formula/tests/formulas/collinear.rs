//! Far into the collinear limit, and exactly on the axis.

use crate::*;
use resum_kinematics::{JetParton, Leg, Real, Wide, conserve_momentum};
use resum_observables::{Builtin, Observable};

const ANGULARITY: &str = "sum(p.kt * exp(-beta * abs(p.eta)) for p in particles) / Q";

fn narrow_event<T: Real>(angle: f64) -> Vec<FourVector<T>> {
    let partons = [
        (Leg::N, 0.7, [0.0, 0.0]),
        (Leg::N, 0.3, [1.0, 0.4]),
        (Leg::N, 1e-20, [-30.0, 7.0]),
        (Leg::NBar, 1.0, [0.0, 0.0]),
        (Leg::NBar, 0.01, [0.2, -3.0]),
    ];
    conserve_momentum(&partons.map(|(leg, fraction, direction)| JetParton {
        leg,
        fraction: T::from(fraction),
        angle: direction.map(|x| T::from(x * angle)),
    }))
}

#[test]
fn along_z_f64_holds_at_an_angle_of_ten_to_the_minus_forty() {
    // Each beside a form that cancels, which is evaluated with 300 digits.
    for (careful, plain) in [
        ("sum(p.kt for p in particles)", "sum(sqrt(p.E**2 - p.pz**2) for p in particles)"),
        (
            "sum(p.kt * exp(-abs(p.eta)) for p in particles)",
            "sum(p.E - abs(p.pz) for p in particles)",
        ),
        ("sum(p.theta for p in hemispheres[0])", "sum(acos(p.pz / p.E) for p in hemispheres[0])"),
        ("mass2(hemispheres[1])", "j = sum(hemispheres[1])\nj.E**2 - j.p**2"),
        ("sum(hemispheres[0]).m", "j = sum(hemispheres[0])\nsqrt(j.E**2 - j.p**2)"),
        (
            "cluster(particles)[0].m + cluster(particles)[1].m",
            "sum(sqrt(j.E**2 - j.p**2) for j in map(sum, hemispheres))",
        ),
        ("angle(particles[3], particles[4])", "acos(dot(unit(particles[3]), unit(particles[4])))"),
        (
            "one_minus_cos(particles[0], particles[2])",
            "1 - dot(unit(particles[0]), unit(particles[2]))",
        ),
        (
            "exp(-lund(hemispheres[1])[0].eta)",
            "tan(acos(dot(unit(particles[3]), unit(particles[4]))) / 2)",
        ),
    ] {
        let exact = formula(plain).value(&narrow_event::<Wide<16>>(1e-40)).to_f64();
        assert!(exact > 0.0, "{plain}");
        assert_close(formula(careful).value_along_z(&narrow_event(1e-40)), exact, 1e-12, careful);
    }
}

/// The event, turned so that no component is exact.
fn turned(event: &[FourVector]) -> Event {
    let (sin, cos) = 0.7_f64.sin_cos();
    let turn =
        |p: &FourVector| FourVector::new(p.e, p.y, cos * p.x + sin * p.z, cos * p.z - sin * p.x);
    event.iter().map(turn).map(|p| turn(&p)).collect()
}

#[test]
fn a_lone_quark_adds_nothing_to_an_angularity() {
    let (event, born) = (three_partons(), [1.0, -1.0].map(|z| FourVector::massless(0.0, 0.0, z)));
    for beta in [2.0, 0.01, 0.0, -0.5, -0.95] {
        let angularity = with(ANGULARITY, &[("beta", beta)]).unwrap();
        let expected = 3.0_f64.powf(-beta) / 3.0;
        assert_close(angularity.value_along_z(&event), expected, 1e-14, "along z");
        assert_close(angularity.value(&turned(&event)), expected, 1e-14, "turned");
        assert_eq!(angularity.evaluate(&turned(&born)), Ok(0.0));
    }
}

#[test]
fn a_product_with_a_finite_limit_on_the_axis_takes_it() {
    let thrust = formula("1 - sum(p.kt * sinh(abs(p.eta)) for p in particles) / Q");
    assert_close(
        thrust.value(&three_partons()),
        Builtin::Thrust.value(&three_partons()),
        1e-11,
        "τ",
    );
    let light_cone = with(ANGULARITY, &[("beta", -1.0)]).unwrap();
    assert_close(light_cone.value(&three_partons()), 34.0 / 18.0, 1e-12, "β = −1");
}

#[test]
fn a_product_that_diverges_on_the_axis_is_called_unsafe() {
    let error =
        with(ANGULARITY, &[("beta", -1.5)]).unwrap().evaluate(&three_partons()).unwrap_err();
    assert!(error.to_string().contains("not collinear safe"), "{error}");
}

#[test]
fn rounding_does_not_leave_the_domain_of_a_root_or_an_arc_cosine() {
    let event = three_partons();
    assert_eq!(formula("sqrt(0.3 - 0.1 * 3) + (0.3 - 0.1 * 3)**0.3").evaluate(&event), Ok(0.0));
    assert_eq!(formula("acos(0.1 * 3 / 0.3)").evaluate(&event), Ok(0.0));
    assert!(formula("sqrt(-1e-9)").evaluate(&event).is_err());
}
