use super::*;

/// A number from its first 60 decimals.
fn decimal<T: Real>(whole: f64, groups: [f64; 4]) -> T {
    groups.iter().rev().fold(T::zero(), |rest, &group| (rest + group) / 1e15) + whole
}

fn known_digits<T: Real>() {
    let tolerance = (64.0 * T::epsilon()).max(T::from(2e-60));
    let (one, two) = (T::one(), T::from(2.0));
    let pi =
        decimal(3.0, [141592653589793.0, 238462643383279.0, 502884197169399.0, 375105820974944.0]);
    let cases: [(T, T); 6] = [
        (T::pi(), pi),
        (4.0 * one.atan(), pi),
        (
            one.exp(),
            decimal(
                2.0,
                [718281828459045.0, 235360287471352.0, 662497757247093.0, 699959574966967.0],
            ),
        ),
        (
            two.ln(),
            decimal(
                0.0,
                [693147180559945.0, 309417232121458.0, 176568075500134.0, 360255254120680.0],
            ),
        ),
        (
            two.sqrt(),
            decimal(
                1.0,
                [414213562373095.0, 48801688724209.0, 698078569671875.0, 376948073176679.0],
            ),
        ),
        (
            one.sin(),
            decimal(
                0.0,
                [841470984807896.0, 506652502321630.0, 298999622563060.0, 798371065672751.0],
            ),
        ),
    ];
    for (i, (ours, known)) in cases.into_iter().enumerate() {
        assert!((ours - known).abs() < tolerance, "case {i} with {} bits", T::BITS);
    }
}

fn identities<T: Real>() {
    for seed in [1e-40, 3e-7, 0.3, 1.0, 2.5, 77.0, 1e30] {
        let x = T::from(seed) / 7.0 * T::from(3.0).sqrt();
        let y = T::pi() - x;
        let angle = x / (1.0 + 0.3 * x);
        let (sin, cos) = angle.sin_cos();
        let pairs = [
            (x / y * y, x),
            (x.sqrt().powi(2), x),
            (x.ln().exp(), x),
            (x.powf(0.375).powi(8), x.powi(3)),
            (x.powf(-1.5) * x * x.sqrt(), T::one()),
            ((x + y) * (x - y) + 3.0 * y * y, x * x + 2.0 * y * y),
            (sin.atan2(cos).sin(), sin),
            ((2.0 * angle).sin(), 2.0 * sin * cos),
        ];
        for (i, (left, right)) in pairs.into_iter().enumerate() {
            assert!(
                (left / right - 1.0).abs() < 4096.0 * T::epsilon(),
                "identity {i} at {seed} with {} bits",
                T::BITS
            );
        }
    }
}

fn special_values<T: Real>() {
    let values = [0.0, 1.5, -2.0, 5e-324, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    let same = |ours: T, native: f64| {
        let ours = ours.to_f64();
        ours == native || (ours.is_nan() && native.is_nan()) || (ours / native - 1.0).abs() < 1e-14
    };
    for x in values {
        let t = T::from(x);
        assert!(same(t, x) && same(t.exp(), x.exp()) && t.is_finite() == x.is_finite(), "{x}");
        if x != 5e-324 {
            assert!(
                same(t.sqrt(), x.sqrt()) && same(t.ln(), x.ln()) && same(t.powf(0.3), x.powf(0.3)),
                "{x}"
            );
        }
        for y in values.into_iter().filter(|&y| y != 5e-324 && x != 5e-324) {
            let u = T::from(y);
            assert!(
                same(t + u, x + y)
                    && same(t - u, x - y)
                    && same(t * u, x * y)
                    && same(t / u, x / y),
                "{x}, {y}"
            );
            assert_eq!(t.partial_cmp(&u), x.partial_cmp(&y));
        }
    }
}

fn all<T: Real>() {
    known_digits::<T>();
    identities::<T>();
    special_values::<T>();
}

#[test]
fn every_type_keeps_its_digits() {
    all::<f64>();
    all::<DoubleDouble>();
    all::<Wide<3>>();
    all::<Wide<10>>();
    all::<Wide<64>>();
}

#[test]
fn wide_numbers_have_a_wide_range() {
    let tiny = Wide::<3>::from(-1e6).exp();
    assert!(tiny > 0.0 && tiny.to_f64() == 0.0 && (tiny.sqrt().ln() + 5e5).abs() < 1e-45);
}
