//! Calls: matching arguments, the user's functions, and the methods of lists.

use super::statements::Context;
use super::unknown::unknown_field;
use super::*;
use crate::error::{listed, nearest};

const METHODS: [&str; 9] =
    ["append", "extend", "insert", "pop", "remove", "index", "sort", "reverse", "copy"];

impl<'a> Call<'a> {
    pub(super) fn written(at: usize, arguments: &'a [Argument], scope: Scope) -> Self {
        let mut call = Self::of(&[], at);
        for argument in arguments {
            let operand = Operand::Written(&argument.value, scope);
            match &argument.keyword {
                Some(keyword) => call.named.push((keyword, argument.at, operand)),
                None => call.positional.push(operand),
            }
        }
        call
    }

    /// The argument for each of `names`, of which the first `by_position` need no keyword.
    fn matched(
        &self,
        function: &str,
        names: &[&str],
        by_position: usize,
    ) -> Checked<Vec<Option<Operand<'a>>>> {
        let signature = || format!("{function}({})", names.join(", "));
        if let Some(extra) = self.positional.get(by_position) {
            let message = format!("this is one argument too many for {}", signature());
            return mistake(ErrorKind::Type, extra.at(), message);
        }
        let mut found: Vec<_> = (0..names.len()).map(|i| self.positional.get(i).copied()).collect();
        for &(keyword, at, operand) in &self.named {
            let Some(position) = names.iter().position(|name| *name == keyword) else {
                let like = nearest(keyword, names.iter().copied());
                let advice = like.map_or(String::new(), |like| format!(": did you mean `{like}`?"));
                let message = format!("{} has no argument `{keyword}`{advice}", signature());
                return mistake(ErrorKind::Type, at, message);
            };
            if found[position].replace(operand).is_some() {
                return mistake(ErrorKind::Type, at, format!("`{keyword}` is given twice"));
            }
        }
        Ok(found)
    }

    fn lacks<T>(&self, function: &str, names: &[&str], name: &str) -> Checked<T> {
        let message = format!("{function}({}) needs its argument `{name}`", names.join(", "));
        mistake(ErrorKind::Type, self.at, message)
    }

    /// All of `names`.
    pub(super) fn required(&self, function: &str, names: &[&str]) -> Checked<Vec<Operand<'a>>> {
        let found = self.matched(function, names, names.len())?.into_iter().zip(names);
        found
            .map(|(operand, name)| operand.map_or_else(|| self.lacks(function, names, name), Ok))
            .collect()
    }

    /// The arguments of one of the language's functions.
    pub(super) fn arguments<const R: usize, const O: usize>(
        &self,
        function: &str,
        required: [&str; R],
        optional: [&str; O],
    ) -> Checked<([Operand<'a>; R], [Option<Operand<'a>>; O])> {
        let names = [required.as_slice(), &optional].concat();
        let found = self.matched(function, &names, R + O)?;
        if let Some(missing) = found[..R].iter().position(Option::is_none) {
            return self.lacks(function, &names, names[missing]);
        }
        let given: Vec<_> = found.iter().flatten().collect();
        Ok((std::array::from_fn(|i| *given[i]), std::array::from_fn(|i| found[R + i])))
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn closure(&mut self, function: &'a Function, scope: Scope) -> Checked<Meaning<'a>> {
        for (decorator, at) in &function.decorators {
            if self.variable(decorator, scope).is_some_and(|variable| variable.bindings > 0) {
                let message = "a decorator is not applied: call it from the function instead";
                return mistake(ErrorKind::Unsupported, *at, message);
            }
        }
        let mut defaults = Vec::new();
        for default in function.parameters.iter().map(|parameter| &parameter.default) {
            defaults.push(match default {
                None => None,
                Some(default) => Some(match self.meaning(default, scope)? {
                    // A default keeps the value that it had when the function was defined.
                    Meaning::Value(register) => Meaning::Value(self.copy(register, default.at)),
                    other => other,
                }),
            });
        }
        self.work += defaults.len();
        self.closures.push(Closure { function, scope, defaults });
        Ok(Meaning::Function(self.closures.len() - 1))
    }

    pub(super) fn call(
        &mut self,
        callee: &'a Expression,
        arguments: &'a [Argument],
        scope: Scope,
    ) -> Checked<Register> {
        let call = Call::written(callee.at, arguments, scope);
        let function = match &callee.form {
            Form::Attribute(owner, name) => match self.meaning(owner, scope)? {
                Meaning::Module(module) => self.member(module, name, callee.at)?,
                meaning => {
                    let list = self.operand(Operand::Ready(meaning, owner.at))?;
                    return self.method(list, name, &call);
                }
            },
            _ => self.meaning(callee, scope)?,
        };
        self.apply(function, &call)
    }

    pub(super) fn apply(&mut self, function: Meaning<'a>, call: &Call<'a>) -> Checked<Register> {
        self.nested(call.at, |this| match function {
            Meaning::Function(closure) => this.inline(closure, call),
            Meaning::Library(name, entry) => this.library_call(name, entry, call),
            _ => mistake(
                ErrorKind::Type,
                call.at,
                "this is not a function: is a `*` missing, or has a variable taken its name?",
            ),
        })
    }

    /// Writes out the body of a user's function.
    fn inline(&mut self, closure: usize, call: &Call<'a>) -> Checked<Register> {
        let Closure { function, scope: outer, defaults } = self.closures[closure].clone();
        let Function { name, parameters, body, .. } = function;
        let names: Vec<_> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
        let by_position = parameters.iter().filter(|parameter| !parameter.keyword_only).count();
        let mut meanings = Vec::new();
        for (i, given) in call.matched(name, &names, by_position)?.into_iter().enumerate() {
            meanings.push(match (given, defaults[i]) {
                (Some(operand), _) => self.resolve(operand)?,
                (None, Some(default)) => default,
                (None, None) => return call.lacks(name, &names, names[i]),
            });
        }
        if self.open.iter().any(|open| std::ptr::eq(*open, function)) {
            let message = format!(
                "`{name}` calls itself, which the language leaves out: write a `while` loop, with \
                 a list of what is still to do"
            );
            return mistake(ErrorKind::Unsupported, call.at, message);
        }

        let first = self.program.registers.len() as Register;
        let scope = self.scope(Some(outer), assigned_names(body));
        let count = self.program.registers.len() as Register - first;
        if count > 0 {
            self.emit(Instruction::Clear { first, count }, call.at);
        }
        self.work += names.len();
        for (parameter, meaning) in parameters.iter().zip(meanings) {
            let Some(variable) = self.scopes[scope.0].names.get_mut(parameter.name.as_str()) else {
                self.alias(&parameter.name, meaning, scope);
                continue;
            };
            variable.bindings += 1;
            let to = Operand::Ready(variable.meaning, parameter.at);
            let (to, from) =
                (self.operand(to)?, self.operand(Operand::Ready(meaning, parameter.at))?);
            self.assign(to, from, parameter.at);
        }

        self.open.push(function);
        let result = if let [Statement { action: Action::Return(value), .. }] = body.as_slice() {
            self.value(value, scope)?
        } else {
            let (result, end) = (self.starting_from(Value::None, function.at), self.label());
            self.block(body, Context { scope, exit: Some((result, end)), inside_loop: None })?;
            self.place(end);
            result
        };
        self.open.pop();
        Ok(result)
    }

    /// An optional argument's value.
    pub(super) fn or_else(
        &mut self,
        given: Option<Operand<'a>>,
        default: Value,
    ) -> Checked<Register> {
        match given {
            Some(operand) => self.operand(operand),
            None => Ok(self.holding(default)),
        }
    }

    fn method(&mut self, list: Register, name: &str, call: &Call<'a>) -> Checked<Register> {
        let at = call.at;
        let (native, names): (_, &[&str]) = match name {
            "append" => (Native::Append, &["item"]),
            "insert" => (Native::Insert, &["index", "item"]),
            "remove" => (Native::Remove, &["item"]),
            "index" => (Native::Position, &["item"]),
            "reverse" => (Native::Reverse, &[]),
            "extend" => {
                let more = self.list(call.required(name, &["items"])?[0])?;
                return Ok(self.native(Native::Extend, &[list, more], at));
            }
            "pop" => {
                let ([], [index]) = call.arguments(name, [], ["index"])?;
                let index = self.or_else(index, Value::Integer(-1))?;
                return Ok(self.native(Native::Pop, &[list, index], at));
            }
            "sort" => {
                let ([], [key, reverse]) = call.arguments(name, [], ["key", "reverse"])?;
                return self.sort(list, key, reverse, at);
            }
            "copy" => {
                call.required(name, &[])?;
                return self.new_list(Operand::Ready(Meaning::Value(list), at));
            }
            _ => return unknown_method(name, at),
        };
        let mut arguments = vec![list];
        for operand in call.required(name, names)? {
            arguments.push(self.operand(operand)?);
        }
        Ok(self.native(native, &arguments, at))
    }
}

fn unknown_method<T>(name: &str, at: usize) -> Checked<T> {
    let message = match nearest(name, METHODS) {
        _ if library::field(name).is_some() => {
            format!("`{name}` is a field: leave out the brackets")
        }
        _ if library::library(None, name).is_some() => {
            format!("write {name}(x, …), not x.{name}(…)")
        }
        Some(like) => format!("there is no method `{name}`: did you mean `{like}`?"),
        None if matches!(name, "count" | "clear") => {
            format!("there is no method `{name}`: a list has {}", listed(METHODS))
        }
        None => return unknown_field(name, at),
    };
    mistake(ErrorKind::UnknownName, at, message)
}
