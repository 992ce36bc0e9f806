//! Statements and assignments.

use super::loops::Item;
use super::*;

/// Where a statement stands.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub scope: Scope,
    /// The register and the label of a `return`.
    pub exit: Option<(Register, Label)>,
    /// The labels of `break` and `continue`.
    pub inside_loop: Option<(Label, Label)>,
}

impl<'a> Compiler<'a> {
    pub(super) fn block(&mut self, block: &'a [Statement], context: Context) -> Checked<()> {
        block.iter().try_for_each(|s| self.nested(s.at, |this| this.statement(s, context)))
    }

    fn statement(&mut self, statement: &'a Statement, context: Context) -> Checked<()> {
        let (at, scope) = (statement.at, context.scope);
        match &statement.action {
            Action::Evaluate(value) => self.for_its_effect(value, at, context)?,
            Action::Assign(targets, value) => self.assignment(targets, value, scope)?,
            Action::Update(target, link) => self.update(target, link, scope)?,
            Action::If(branches, otherwise) => {
                let end = self.label();
                for (condition, body) in branches {
                    let next = self.label();
                    self.unless(condition, next, scope)?;
                    self.block(body, context)?;
                    self.jump(end, at);
                    self.place(next);
                }
                self.block(otherwise, context)?;
                self.place(end);
            }
            Action::For(target, source, body) => {
                let (end, next) = (self.label(), self.label());
                self.each(Operand::Written(source, scope), &mut |this, item| {
                    this.bind(target, item, scope)?;
                    this.block(body, Context { inside_loop: Some((end, next)), ..context })?;
                    this.place(next);
                    Ok(())
                })?;
                self.place(end);
            }
            Action::While(condition, body) => {
                let (top, end) = (self.label(), self.label());
                self.place(top);
                self.unless(condition, end, scope)?;
                self.block(body, Context { inside_loop: Some((end, top)), ..context })?;
                self.jump(top, at);
                self.place(end);
            }
            Action::Break | Action::Continue => {
                let Some((end, next)) = context.inside_loop else {
                    return mistake(ErrorKind::Syntax, at, "this must stand inside a loop");
                };
                self.jump(if let Action::Break = statement.action { end } else { next }, at);
            }
            Action::Return(value) => {
                let Some((result, end)) = context.exit else {
                    let message = "`return` needs a function: put `def observable(event):` above";
                    return mistake(ErrorKind::Syntax, at, message);
                };
                let value = self.value(value, scope)?;
                self.assign(result, value, at);
                self.jump(end, at);
            }
            Action::Define(function) => {
                let meaning = self.closure(function, scope)?;
                self.name_once(&function.name, meaning, function.at, scope)?;
            }
            Action::Import { module, member, alias } => {
                self.import(module, member, alias, at, scope)?
            }
        }
        Ok(())
    }

    fn for_its_effect(
        &mut self,
        value: &'a Expression,
        at: usize,
        context: Context,
    ) -> Checked<()> {
        if let Form::Call(..) = value.form {
            return self.value(value, context.scope).map(drop);
        }
        let advice = match context.exit {
            Some(_) => "is a `return` missing, or brackets around several lines?",
            None => "a formula of several lines needs brackets around it",
        };
        mistake(ErrorKind::Unsupported, at, format!("the value of this line is not used: {advice}"))
    }

    /// A member that the language lacks stays unknown, and is an error only if it is used.
    fn import(
        &mut self,
        module: &str,
        member: &'a Option<String>,
        alias: &'a str,
        at: usize,
        scope: Scope,
    ) -> Checked<()> {
        let meaning = Module::named(module).and_then(|module| match member {
            Some(member) => self.member(module, member, at).ok(),
            None => Some(Meaning::Module(module)),
        });
        if self.scopes[scope.0].names.get(alias).is_some_and(|known| known.bindings > 0) {
            let message = format!("`{alias}` is both imported and defined: rename one of the two");
            return mistake(ErrorKind::Unsupported, at, message);
        }
        if let Some(meaning) = meaning {
            self.scopes[scope.0].names.insert(alias, Variable { meaning, bindings: 0 });
        }
        Ok(())
    }

    /// Binds what exists only while compiling, so the name can stand for nothing else.
    fn name_once(
        &mut self,
        name: &'a str,
        meaning: Meaning<'a>,
        at: usize,
        scope: Scope,
    ) -> Checked<()> {
        if self.variable(name, scope).is_some_and(|variable| variable.bindings > 1) {
            let message = format!(
                "`{name}` names a function or a string, so it may be defined only once: use \
                 another name, or put the `if` inside the function"
            );
            return mistake(ErrorKind::Unsupported, at, message);
        }
        self.alias(name, meaning, scope);
        Ok(())
    }

    fn assignment(
        &mut self,
        targets: &'a [Expression],
        value: &'a Expression,
        scope: Scope,
    ) -> Checked<()> {
        let item = match (targets, &value.form) {
            ([Expression { form: Form::Name(name), at }], _) => match self.meaning(value, scope)? {
                Meaning::Value(register) => Item::One(register),
                meaning => return self.name_once(name, meaning, *at, scope),
            },
            // The copies let `a, b = b, a` swap.
            ([_], Form::Tuple(parts)) => {
                let copy =
                    |part| self.value(part, scope).map(|r| Item::One(self.copy(r, value.at)));
                Item::Several(parts.iter().map(copy).collect::<Checked<_>>()?)
            }
            _ => Item::One(self.value(value, scope).map(|r| self.copy(r, value.at))?),
        };
        targets.iter().try_for_each(|target| self.bind(target, item.clone(), scope))
    }

    fn target(&mut self, target: &'a Expression, scope: Scope) -> Checked<Register> {
        let message = match &target.form {
            Form::Name(_) => return self.value(target, scope),
            Form::Attribute(..) => "a field cannot be changed: make a new particle, as in 2 * p",
            Form::Slice(_) => {
                "a slice cannot be assigned to: join lists, as in a[:i] + [x] + a[j:]"
            }
            _ => "only a name or an item of a list can be assigned to",
        };
        mistake(ErrorKind::Unsupported, target.at, message)
    }

    pub(super) fn bind(&mut self, target: &'a Expression, item: Item, scope: Scope) -> Checked<()> {
        let at = target.at;
        if let Form::Tuple(targets) | Form::List(targets) = &target.form {
            let parts = self.unpacked(item, targets.len(), at)?;
            let mut pairs = targets.iter().zip(parts);
            return self
                .nested(at, |this| pairs.try_for_each(|(t, part)| this.bind(t, part, scope)));
        }
        let value = self.whole_item(item, at);
        if let Form::Index(list, index) = &target.form {
            let arguments = [self.value(list, scope)?, self.value(index, scope)?, value];
            self.native(Native::SetIndex, &arguments, at);
        } else {
            let to = self.target(target, scope)?;
            self.assign(to, value, at);
        }
        Ok(())
    }

    fn unpacked(&mut self, item: Item, count: usize, at: usize) -> Checked<Vec<Item>> {
        match item {
            Item::Several(parts) if parts.len() == count => Ok(parts),
            Item::Several(parts) => {
                let message = format!("{count} names cannot take {} values", parts.len());
                mistake(ErrorKind::Type, at, message)
            }
            Item::One(list) => {
                let wanted = self.holding(Value::Integer(count as i32));
                self.native(Native::Unpack, &[list, wanted], at);
                let part = |i| {
                    let index = self.holding(Value::Integer(i));
                    Item::One(self.native(Native::Index, &[list, index], at))
                };
                Ok((0..count as i32).map(part).collect())
            }
        }
    }

    fn update(
        &mut self,
        target: &'a Expression,
        link: &'a Link<Operator>,
        scope: Scope,
    ) -> Checked<()> {
        let Link { at, operator, right } = link;
        if let Form::Index(list, index) = &target.form {
            let (list, index) = (self.value(list, scope)?, self.value(index, scope)?);
            let old = self.native(Native::Index, &[list, index], target.at);
            let right = self.value(right, scope)?;
            let new = self.arithmetic(*operator, old, right, *at);
            self.native(Native::SetIndex, &[list, index, new], target.at);
        } else {
            let (to, b) = (self.target(target, scope)?, self.value(right, scope)?);
            self.emit(Instruction::Arithmetic { operator: *operator, to, a: to, b }, *at);
        }
        Ok(())
    }
}
