//! Which part of a text is the observable, and what its parameters are.

use super::statements::Context;
use super::*;
use crate::error::{listed, nearest};
use resum_observables::Source;

pub(crate) struct Compiled {
    pub program: Program,
    /// The function that is the observable, or `None` for a formula.
    pub function: Option<String>,
    /// The byte at which the formula or the lambda starts.
    pub start: usize,
    /// Those that were given, and the defaults that are plain numbers.
    pub parameters: BTreeMap<String, f64>,
}

pub(crate) fn compile(source: &Source, statements: &[Statement]) -> Checked<Compiled> {
    if let Some((name, value)) = source.parameters.iter().find(|(_, value)| !value.is_finite()) {
        let message = format!("the parameter {name:?} must be a finite number, but it is {value}");
        return mistake(ErrorKind::Parameter, None, message);
    }
    let (before, last) = match statements.split_last() {
        Some((Statement { action: Action::Evaluate(last), at }, before))
            if source.function.is_none() =>
        {
            (before, Some((last, *at)))
        }
        _ => (statements, None),
    };
    let formula = last.map(|(last, _)| last).filter(|last| !matches!(last.form, Form::Lambda(_)));
    let mut compiler = Compiler::new(&source.parameters, formula.is_some());
    let scope = compiler.scope(None, assigned_names(before));
    compiler.block(before, Context { scope, exit: None, inside_loop: None })?;

    let (mut parameters, mut function) = (source.parameters.clone(), None);
    let (value, at) = match (formula, last) {
        (Some(formula), _) => {
            require_no_field_is_hidden(source)?;
            (compiler.value(formula, scope)?, formula.at)
        }
        (None, Some((lambda, _))) => {
            let lambda = compiler.meaning(lambda, scope)?;
            compiler.call_with_event(lambda, &mut parameters)?
        }
        (None, None) => {
            let name = choose(statements, source.function.as_deref())?;
            function = Some(name.to_owned());
            let meaning = compiler.variable(name, scope).map_or(Meaning::Text(""), |v| v.meaning);
            compiler.call_with_event(meaning, &mut parameters)?
        }
    };
    compiler.emit(Instruction::Return { value }, at);
    compiler.require_all_used(&parameters, scope)?;
    let start = last.map_or(0, |(_, at)| at);
    Ok(Compiled { program: compiler.finish(), function, start, parameters })
}

fn require_no_field_is_hidden(source: &Source) -> Checked<()> {
    match source.parameters.keys().find(|name| library::event_field(name).is_some()) {
        None => Ok(()),
        Some(name) => {
            let message =
                format!("`{name}` is a field of the event: give the parameter another name");
            mistake(ErrorKind::Parameter, None, message)
        }
    }
}

/// The function that was asked for, or else the only one that no other calls.
fn choose<'a>(statements: &'a [Statement], wanted: Option<&str>) -> Checked<&'a str> {
    let functions: Vec<_> = statements.iter().filter_map(Statement::function).collect();
    let names = || functions.iter().map(|(name, _)| *name);
    let called: BTreeSet<_> = functions
        .iter()
        .flat_map(|(name, f)| f.outer_names().into_iter().filter(move |other| other != name))
        .collect();
    let candidates: Vec<_> = names().filter(|name| !called.contains(name)).collect();
    let message = match (wanted, candidates.as_slice()) {
        (Some(wanted), _) if let Some(name) = names().find(|name| *name == wanted) => {
            return Ok(name);
        }
        (None, [only]) => return Ok(only),
        _ if functions.is_empty() => "the text has no function, and does not end in a formula: \
            write one, such as sum(p.kt for p in particles) / Q"
            .into(),
        (Some(wanted), _) => match nearest(wanted, names()) {
            Some(like) => format!("there is no function {wanted:?}: did you mean `{like}`?"),
            None => format!("there is no function {wanted:?}, only {}", listed(names())),
        },
        (None, _) => format!(
            "say which function is the observable, as in FILE.py:{}; there are {}",
            candidates.first().unwrap_or(&functions[0].0),
            listed(names())
        ),
    };
    mistake(ErrorKind::Function, None, message)
}

fn plain_number(expression: &Expression) -> Option<f64> {
    match &expression.form {
        Form::Integer(integer) => Some(f64::from(*integer)),
        Form::Float(float) => Some(*float).filter(|float| float.is_finite()),
        Form::Minus(size) => plain_number(size).map(|size| -size),
        _ => None,
    }
}

impl<'a> Compiler<'a> {
    fn new(parameters: &'a BTreeMap<String, f64>, is_formula: bool) -> Self {
        Self {
            program: Program { registers: vec![Value::Unset; SCRATCH.len()], ..Program::default() },
            labels: Vec::new(),
            scopes: Vec::new(),
            closures: Vec::new(),
            open: Vec::new(),
            parameters,
            used_parameters: BTreeSet::new(),
            is_formula,
            is_in_distance: false,
            depth: 0,
            work: 0,
        }
    }

    /// The result of the observable's function and its place. Adds the defaults to `in_effect`.
    fn call_with_event(
        &mut self,
        meaning: Meaning<'a>,
        in_effect: &mut BTreeMap<String, f64>,
    ) -> Checked<(Register, usize)> {
        let Meaning::Function(closure) = meaning else {
            return mistake(ErrorKind::Function, None, "the observable is not a function");
        };
        let function = self.closures[closure].function;
        if function.parameters.is_empty() {
            let message = "the observable's first argument must be the event, as in def f(event):";
            return mistake(ErrorKind::Function, function.at, message);
        }
        let mut call = Call::of(&[self.holding(Value::Event)], function.at);
        for Parameter { at, name, default, .. } in &function.parameters[1..] {
            match (self.parameter(name), default) {
                (Some(_), _) if !function.mentions(name) => {
                    let message = format!("the parameter `{name}` has no effect: it is never used");
                    return mistake(ErrorKind::Parameter, *at, message);
                }
                (Some(value), _) => {
                    call.named.push((name, *at, Operand::Ready(Meaning::Value(value), *at)))
                }
                (None, Some(default)) => {
                    in_effect.extend(plain_number(default).map(|x| (name.clone(), x)))
                }
                (None, None) if library::event_field(name).is_some() => {
                    let message = format!(
                        "the function gets the event alone: write def f(event), and event.{name} inside"
                    );
                    return mistake(ErrorKind::Parameter, *at, message);
                }
                (None, None) => {
                    let message = format!("the parameter `{name}` needs a value, as in {name}=0.5");
                    return mistake(ErrorKind::Parameter, *at, message);
                }
            }
        }
        let at = match function.body.last() {
            Some(Statement { action: Action::Return(_), at }) => *at,
            _ => function.at,
        };
        Ok((self.apply(meaning, &call)?, at))
    }

    fn require_all_used(&self, in_effect: &BTreeMap<String, f64>, file: Scope) -> Checked<()> {
        let is_unused =
            |name: &str| self.parameters.contains_key(name) && !self.used_parameters.contains(name);
        let Some(name) = self.parameters.keys().find(|name| is_unused(name)) else { return Ok(()) };
        let known: Vec<_> =
            in_effect.keys().map(String::as_str).filter(|n| !is_unused(n)).collect();
        let advice = match nearest(name, known.iter().copied()) {
            _ if self.variable(name, file).is_some() => {
                "the text sets it itself, so make it an argument of the function".into()
            }
            Some(like) => format!("did you mean `{like}`?"),
            None if known.is_empty() => "the definition has none".into(),
            None => format!("the definition has {}", listed(known)),
        };
        let message = format!("unknown parameter `{}`: {advice}", name.escape_debug());
        mistake(ErrorKind::Parameter, None, message)
    }
}
