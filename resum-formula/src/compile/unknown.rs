//! What to say about a name that means nothing.

use super::library::{event_field, event_fields, field, field_names, library_names};
use super::*;
use crate::error::nearest;

/// What to write for a name that Python, NumPy or another program has.
fn instead_of_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "ln" => "the natural logarithm is `log`",
        "print" | "open" | "input" | "eval" | "exec" | "compile" | "__import__" | "getattr"
        | "os" | "sys" => "a definition only computes a number, and reaches nothing outside it",
        "itertools" | "combinations" => "write pairs(list) for the combinations of two",
        "array" | "asarray" | "zeros" | "arange" => {
            "there are no arrays, so write a list, range(n) or vector(x, y, z)"
        }
        "mean" | "average" => "write sum(list) / len(list)",
        "argmax" | "argmin" | "argsort" => "give max, min or sorted a `key=`",
        "where" | "heaviside" => "write `x if condition else y`",
        "clip" => "write min(max(x, low), high)",
        "square" => "write x ** 2",
        "cbrt" => "write x ** (1 / 3)",
        "round" => "write floor(x + 0.5)",
        "trunc" => "write int(x)",
        "copysign" => "write abs(x) * sign(y)",
        "radians" | "degrees" => "angles are in radians, so multiply by pi / 180",
        "isinf" | "isfinite" | "isnan" => "test `p.kt > 0` for a particle off the axis",
        "set" | "dict" => "use a list",
        "next" | "iter" => "make a list and take its item [0]",
        _ => return None,
    })
}

fn instead_of_field(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().replace('_', "").as_str() {
        "pt" | "perp" | "kperp" | "pperp" => {
            "write `kt` for the momentum transverse to the thrust axis, or hypot(p.px, p.py) for \
             that to z"
        }
        "mass" => "did you mean `m`?",
        "m2" | "mass2" => "write mass2([p]), or p.m ** 2",
        "energy" | "p0" => "did you mean `E`?",
        "rap" | "rapidity" | "pseudorapidity" => "did you mean `eta`?",
        "momentum" | "modp" | "pabs" | "mag" | "p3" => {
            "write `p` for the length of the momentum, or `vec` for the three-vector"
        }
        "thrust" | "t" => "write 1 - event.tau",
        "jets" => "write cluster(event.particles, \"durham\", jets=2)",
        "dot" | "cross" | "norm" | "unit" | "angle" => "it is a function, as in dot(a, b)",
        "charge" | "id" | "pid" | "pdgid" | "flavour" => {
            "a definition sees momenta only, as an infrared-safe one must"
        }
        _ => return None,
    })
}

fn did_you_mean(nearest: Option<&str>) -> String {
    nearest.map_or(String::new(), |known| format!(": did you mean `{known}`?"))
}

pub(super) fn unknown_field<T>(name: &str, at: usize) -> Checked<T> {
    let advice = match (instead_of_field(name), nearest(name, field_names())) {
        (Some(advice), _) => format!(": {advice}"),
        (None, None) => ": a particle has E, px, py, pz, p, m, kt, eta, phi, theta and vec".into(),
        (None, nearest) => did_you_mean(nearest),
    };
    mistake(ErrorKind::UnknownName, at, format!("there is no field `{name}`{advice}"))
}

pub(super) fn unknown_member<T>(module: Module, name: &str, at: usize) -> Checked<T> {
    let advice = match instead_of_name(name) {
        Some(advice) => format!(": {advice}"),
        None if module == Module::Resum => {
            ": move what is not part of the definition under `if __name__ == \"__main__\":`".into()
        }
        None => did_you_mean(nearest(name, library_names().filter(|known| *known != name))),
    };
    let message = format!("this module's `{name}` is not in the language{advice}");
    mistake(ErrorKind::UnknownName, at, message)
}

impl Compiler<'_> {
    #[cold]
    pub(super) fn unknown_name<T>(&self, name: &str, at: usize, scope: Scope) -> Checked<T> {
        if let Some(advice) = instead_of_name(name) {
            let message = format!("`{name}` is not in the language: {advice}");
            return mistake(ErrorKind::Unsupported, at, message);
        }
        let event = self.open.first().and_then(|entry| entry.parameters.first());
        let prefix = match event {
            _ if self.is_formula => String::new(),
            event => format!("{}.", event.map_or("event", |event| &event.name)),
        };
        let own = self.chain(scope).flat_map(|variables| variables.names.keys().copied());
        let known = (own.chain(self.parameters.keys().map(String::as_str)))
            .chain(event_fields().map(|(name, _)| name))
            .chain(library_names());
        let advice = match nearest(name, known) {
            _ if matches!(name, "T" | "thrust") => format!(": the thrust is 1 - {prefix}tau."),
            _ if matches!(name, "durham" | "cambridge" | "jade" | "WTA") => {
                format!(": write \"{name}\", in quotes.")
            }
            Some(like) if event_field(like).is_some() && self.variable(like, scope).is_none() => {
                did_you_mean(Some(&format!("{prefix}{like}")))
            }
            _ if name == "e" => ": write exp(x), or math.e.".into(),
            _ if field(name).is_some() && name.len() > 1 || name == "E" => {
                format!(": did you mean `p.{name}`, for p in {prefix}particles?")
            }
            Some(like) => did_you_mean(Some(like)),
            None => ".".into(),
        };
        let message = format!(
            "unknown name `{name}`{advice} If it is a parameter, give it a value, as in {name}=0.5"
        );
        mistake(ErrorKind::UnknownName, at, message)
    }
}
