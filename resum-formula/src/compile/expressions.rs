//! Expressions.

use super::library::{event_field, field, library};
use super::unknown::{unknown_field, unknown_member};
use super::*;

impl<'a> Compiler<'a> {
    /// The register that holds an expression's value. It may be a variable's own.
    pub(super) fn value(&mut self, expression: &'a Expression, scope: Scope) -> Checked<Register> {
        self.operand(Operand::Written(expression, scope))
    }

    pub(super) fn operand(&mut self, operand: Operand<'a>) -> Checked<Register> {
        let message = match self.resolve(operand)? {
            Meaning::Value(register) => return Ok(register),
            Meaning::Text(_) => {
                "a string can only name a distance or a scheme: use numbers, or True and False"
            }
            Meaning::Module(_) => "a module is not a value: name one of its functions",
            Meaning::Function(_) | Meaning::Library(..) => {
                "a function is not a value: call it, as in f(x). It can be named once or passed \
                 to another, but not returned, chosen by a condition or kept in a list"
            }
        };
        mistake(ErrorKind::Unsupported, operand.at(), message)
    }

    pub(super) fn resolve(&mut self, operand: Operand<'a>) -> Checked<Meaning<'a>> {
        match operand {
            Operand::Written(expression, scope) => self.meaning(expression, scope),
            Operand::Ready(meaning, _) => Ok(meaning),
        }
    }

    pub(super) fn meaning(
        &mut self,
        written: &'a Expression,
        scope: Scope,
    ) -> Checked<Meaning<'a>> {
        let at = written.at;
        self.nested(at, |this| match &written.form {
            Form::Text(text) => Ok(Meaning::Text(text)),
            Form::Name(name) => this.name(name, at, scope),
            Form::Attribute(owner, name) => match this.meaning(owner, scope)? {
                Meaning::Module(module) => this.member(module, name, at),
                meaning => {
                    let of = this.operand(Operand::Ready(meaning, owner.at))?;
                    let Some(field) = field(name) else { return unknown_field(name, at) };
                    Ok(Meaning::Value(this.field(field, of, at)))
                }
            },
            Form::Lambda(function) => this.closure(function, scope),
            Form::Call(callee, arguments) => {
                this.call(callee, arguments, scope).map(Meaning::Value)
            }
            _ => this.computed(written, scope).map(Meaning::Value),
        })
    }

    fn name(&mut self, name: &'a str, at: usize, scope: Scope) -> Checked<Meaning<'a>> {
        if let Some(variable) = self.variable(name, scope) {
            return Ok(variable.meaning);
        }
        if let Some(register) = self.parameter(name) {
            return Ok(Meaning::Value(register));
        }
        if self.is_formula && (name == "event" || event_field(name).is_some()) {
            let event = self.holding(Value::Event);
            let field = event_field(name).map(|field| self.field(field, event, at));
            return Ok(Meaning::Value(field.unwrap_or(event)));
        }
        match (library(None, name), Module::named(name)) {
            (Some(entry), _) => Ok(self.library_meaning(name, entry)),
            (_, Some(module)) => Ok(Meaning::Module(module)),
            _ => self.unknown_name(name, at, scope),
        }
    }

    pub(super) fn parameter(&mut self, name: &'a str) -> Option<Register> {
        let value = *self.parameters.get(name)?;
        self.used_parameters.insert(name);
        Some(self.constant(value))
    }

    pub(super) fn member(
        &mut self,
        module: Module,
        name: &'a str,
        at: usize,
    ) -> Checked<Meaning<'a>> {
        match library(Some(module), name) {
            Some(entry) => Ok(self.library_meaning(name, entry)),
            None if module == Module::Numpy && name == "linalg" => Ok(Meaning::Module(module)),
            None => unknown_member(module, name, at),
        }
    }

    fn library_meaning(&mut self, name: &'a str, entry: Library) -> Meaning<'a> {
        match entry {
            Library::Constant(value) => Meaning::Value(self.constant(value)),
            Library::Pi => {
                let pi = self.program.pi.unwrap_or_else(|| self.real_register());
                Meaning::Value(*self.program.pi.insert(pi))
            }
            _ => Meaning::Library(name, entry),
        }
    }

    fn computed(&mut self, expression: &'a Expression, scope: Scope) -> Checked<Register> {
        let at = expression.at;
        Ok(match &expression.form {
            Form::Bool(truth) => self.holding(Value::from(*truth)),
            Form::Integer(integer) => self.holding(Value::Integer(*integer)),
            Form::Float(float) => self.constant(*float),
            Form::Index(list, index) => {
                self.native_of(Native::Index, [&**list, index], at, scope)?
            }
            Form::Slice(parts) => self.native_of(Native::Slice, parts.iter(), at, scope)?,
            Form::Not(value) => self.native_of(Native::Not, [&**value], at, scope)?,
            Form::Minus(value) | Form::Plus(value) => {
                let sign =
                    if let Form::Plus(_) = expression.form { Math::Plus } else { Math::Minus };
                let value = self.value(value, scope)?;
                self.math(sign, value, at)
            }
            Form::Arithmetic(first, links) => {
                let mut result = self.value(first, scope)?;
                for link in links {
                    let right = self.value(&link.right, scope)?;
                    result = self.arithmetic(link.operator, result, right, link.at);
                }
                result
            }
            Form::Comparison(first, links) => self.comparison(first, links, scope)?,
            Form::And(parts) => self.first_that_is(false, parts, scope)?,
            Form::Or(parts) => self.first_that_is(true, parts, scope)?,
            Form::Choice(parts) => self.choice(parts, scope)?,
            Form::List(items) => self.display(Native::NewList, items, at, scope)?,
            Form::Tuple(items) => self.display(Native::NewTuple, items, at, scope)?,
            Form::ListOf(comprehension) => self.collected(Native::NewList, at, |this, body| {
                this.comprehension(comprehension, scope, body)
            })?,
            Form::Generator(_) => {
                let message = "a generator must stand where it is used up, as in sum(…): write \
                               square brackets to keep a list";
                return mistake(ErrorKind::Unsupported, at, message);
            }
            _ => self.holding(Value::None),
        })
    }

    fn native_of(
        &mut self,
        native: Native,
        arguments: impl IntoIterator<Item = &'a Expression>,
        at: usize,
        scope: Scope,
    ) -> Checked<Register> {
        let arguments = arguments.into_iter().map(|argument| self.value(argument, scope));
        let arguments = arguments.collect::<Checked<Vec<_>>>()?;
        Ok(self.native(native, &arguments, at))
    }

    fn display(
        &mut self,
        new: Native,
        items: &'a [Expression],
        at: usize,
        scope: Scope,
    ) -> Checked<Register> {
        let list = self.native(new, &[], at);
        for item in items {
            let value = self.value(item, scope)?;
            self.native(Native::Push, &[list, value], item.at);
        }
        Ok(list)
    }

    /// `a < b < c` takes `b` once, and stops at the first link that fails.
    fn comparison(
        &mut self,
        first: &'a Expression,
        links: &'a [Link<Relation>],
        scope: Scope,
    ) -> Checked<Register> {
        let (mut a, to, end) = (self.value(first, scope)?, self.register(), self.label());
        for (i, link) in links.iter().enumerate() {
            if i > 0 {
                self.branch(to, false, end, link.at);
            }
            let b = self.value(&link.right, scope)?;
            self.emit(Instruction::Compare { relation: link.operator, to, a, b }, link.at);
            a = b;
        }
        self.place(end);
        Ok(to)
    }

    /// `and` and `or` give the operand that decides.
    fn first_that_is(
        &mut self,
        truth: bool,
        parts: &'a [Expression],
        scope: Scope,
    ) -> Checked<Register> {
        let (to, end) = (self.register(), self.label());
        for (i, part) in parts.iter().enumerate() {
            if i > 0 {
                self.branch(to, truth, end, parts[i - 1].at);
            }
            let value = self.value(part, scope)?;
            self.assign(to, value, part.at);
        }
        self.place(end);
        Ok(to)
    }

    fn choice(&mut self, parts: &'a [Expression; 3], scope: Scope) -> Checked<Register> {
        let [condition, then, otherwise] = parts;
        let (to, second, end) = (self.register(), self.label(), self.label());
        self.unless(condition, second, scope)?;
        let value = self.value(then, scope)?;
        self.assign(to, value, then.at);
        self.jump(end, then.at);
        self.place(second);
        let value = self.value(otherwise, scope)?;
        self.assign(to, value, otherwise.at);
        self.place(end);
        Ok(to)
    }

    /// Jumps unless the condition holds.
    pub(super) fn unless(
        &mut self,
        condition: &'a Expression,
        target: Label,
        scope: Scope,
    ) -> Checked<()> {
        let test = self.value(condition, scope)?;
        self.branch(test, false, target, condition.at);
        Ok(())
    }
}
