//! Statements and blocks. Docstrings, annotations and the block for `__main__` are dropped.

use super::*;

/// The modules whose import is allowed. Nothing is loaded: the language has their functions.
const MODULES: [&str; 3] = ["math", "numpy", "resum"];

impl Parser<'_> {
    /// The statements up to the end of their block.
    pub(super) fn statements(&mut self) -> Checked<Vec<Statement>> {
        let mut block = Vec::new();
        while !matches!(self.peek(), Token::Dedent | Token::End) {
            let at = self.at();
            let action = match self.symbol() {
                "if" if self.is_main_guard() => {
                    self.skip_block();
                    continue;
                }
                "if" => self.branches()?,
                "for" | "while" => self.repetition()?,
                "def" | "@" => Action::Define(self.function()?),
                _ => {
                    self.simple_line(&mut block)?;
                    continue;
                }
            };
            block.push(Statement { at, action });
        }
        self.advance();
        Ok(block)
    }

    fn is_main_guard(&self) -> bool {
        let guard = [Token::Name("__name__"), Token::Symbol("=="), Token::Text("__main__")];
        [1, 2, 3].map(|by| self.ahead(by)) == guard && self.ahead(4) == Token::Symbol(":")
    }

    fn skip_line(&mut self) {
        while !matches!(self.peek(), Token::Newline | Token::End) {
            self.advance();
        }
        self.advance();
    }

    fn skip_block(&mut self) {
        self.skip_line();
        let mut open = 0;
        while self.peek() == Token::Indent || (open > 0 && self.peek() != Token::End) {
            match self.peek() {
                Token::Indent => open += 1,
                Token::Dedent => open -= 1,
                _ => {}
            }
            self.advance();
        }
    }

    fn skip_annotation(&mut self) {
        let mut open = 0;
        while !matches!(self.peek(), Token::Newline | Token::End) {
            match self.symbol() {
                "," | ")" | "=" | ":" | ";" if open == 0 => break,
                "(" | "[" | "{" => open += 1,
                ")" | "]" | "}" => open -= 1,
                _ => {}
            }
            self.advance();
        }
    }

    fn block(&mut self) -> Checked<Vec<Statement>> {
        self.expect(":")?;
        if self.peek() != Token::Newline {
            let mut block = Vec::new();
            self.simple_line(&mut block)?;
            return Ok(block);
        }
        self.advance();
        if self.peek() != Token::Indent {
            return self.expected("an indented block");
        }
        self.advance();
        self.nested(Self::statements)
    }

    fn branches(&mut self) -> Checked<Action> {
        let mut branches = Vec::new();
        while self.take(if branches.is_empty() { "if" } else { "elif" }) {
            branches.push((self.expression()?, self.block()?));
        }
        Ok(Action::If(branches, if self.take("else") { self.block()? } else { Vec::new() }))
    }

    fn repetition(&mut self) -> Checked<Action> {
        let action = if self.take("for") {
            Action::For(self.loop_target()?, self.one_or_more(Self::expression)?, self.block()?)
        } else {
            self.advance();
            Action::While(self.expression()?, self.block()?)
        };
        if self.symbol() == "else" {
            return self.unsupported("a loop has no `else` here: set a flag before its `break`");
        }
        Ok(action)
    }

    fn function(&mut self) -> Checked<Function> {
        let mut decorators = Vec::new();
        while self.take("@") {
            let at = self.at();
            decorators.push((self.name()?, at));
            self.skip_line();
        }
        self.expect("def")?;
        let (at, name) = (self.at(), self.name()?);
        self.expect("(")?;
        let parameters = self.parameters(")")?;
        if self.take("->") {
            self.skip_annotation();
        }
        Ok(Function { at, name, parameters, body: self.block()?, decorators })
    }

    /// The parameters of a `def` up to `)`, or of a `lambda` up to `:`.
    pub(super) fn parameters(&mut self, closing: &str) -> Checked<Vec<Parameter>> {
        let (mut parameters, mut keyword_only) = (Vec::<Parameter>::new(), false);
        while !self.take(closing) {
            if self.symbol() == "*" && self.ahead(1) == Token::Symbol(",") {
                keyword_only = true;
                self.advance();
            } else if matches!(self.symbol(), "*" | "**") {
                return self.unsupported("`*args` and `**kwargs` are left out: name each argument");
            } else if !self.take("/") {
                let (at, name) = (self.at(), self.name()?);
                if parameters.len() == limits::ARGUMENTS {
                    let message = format!("a function may have {} arguments", limits::ARGUMENTS);
                    return mistake(ErrorKind::Limit, at, message);
                }
                if parameters.iter().any(|earlier| earlier.name == name) {
                    return mistake(ErrorKind::Syntax, at, format!("`{name}` stands here twice"));
                }
                if closing == ")" && self.take(":") {
                    self.skip_annotation();
                }
                let default = if self.take("=") { Some(self.expression()?) } else { None };
                parameters.push(Parameter { at, name, default, keyword_only });
            }
            if self.symbol() != closing && !self.take(",") {
                return self.expected(&format!("`,` or `{closing}`"));
            }
        }
        Ok(parameters)
    }

    fn simple_line(&mut self, block: &mut Vec<Statement>) -> Checked<()> {
        loop {
            let at = self.at();
            if matches!(self.symbol(), "import" | "from") {
                block.extend(self.imports()?.into_iter().map(|action| Statement { at, action }));
            } else if let Some(action) = self.simple_statement()? {
                block.push(Statement { at, action });
            }
            let separated = self.take(";");
            if self.peek() == Token::Newline {
                self.advance();
                return Ok(());
            } else if !separated {
                return self.expected("the end of the line");
            }
        }
    }

    fn simple_statement(&mut self) -> Checked<Option<Action>> {
        let at = self.at();
        for (word, action) in
            [("pass", None), ("break", Some(Action::Break)), ("continue", Some(Action::Continue))]
        {
            if self.take(word) {
                return Ok(action);
            }
        }
        if self.take("return") {
            return Ok(Some(Action::Return(match self.peek() {
                Token::Newline => Expression { at, form: Form::None },
                _ => self.one_or_more(Self::expression)?,
            })));
        }
        let mut value = self.one_or_more(Self::expression)?;
        if let Some(operator) = update(self.symbol()) {
            let at = self.at();
            self.advance();
            let right = self.one_or_more(Self::expression)?;
            return Ok(Some(Action::Update(value, Link { at, operator, right })));
        }
        let annotated = matches!(value.form, Form::Name(_)) && self.take(":");
        if annotated {
            self.skip_annotation();
        }
        let mut targets = Vec::new();
        while self.take("=") {
            targets.push(std::mem::replace(&mut value, self.one_or_more(Self::expression)?));
        }
        Ok(match value.form {
            _ if !targets.is_empty() => Some(Action::Assign(targets, value)),
            Form::Text(_) => None,
            _ if annotated => None,
            _ => Some(Action::Evaluate(value)),
        })
    }

    fn imports(&mut self) -> Checked<Vec<Action>> {
        let from = if self.take("from") { Some(self.module()?) } else { None };
        self.expect("import")?;
        if from.is_some() && self.take("*") {
            return Ok(Vec::new());
        }
        let (bracketed, mut actions) = (self.take("("), Vec::new());
        loop {
            let (module, member) = match &from {
                Some(module) => (module.clone(), Some(self.name()?)),
                None => (self.module()?, None),
            };
            let own_name = member.as_ref().unwrap_or(&module);
            let alias = if self.take("as") { self.name()? } else { own_name.clone() };
            actions.push(Action::Import { module, member, alias });
            if !self.take(",") || self.symbol() == ")" {
                break;
            }
        }
        if bracketed {
            self.expect(")")?;
        }
        Ok(actions)
    }

    fn module(&mut self) -> Checked<String> {
        match self.peek() {
            Token::Name(name) if MODULES.contains(&name) && self.ahead(1) != Token::Symbol(".") => {
                self.name()
            }
            Token::Name("itertools") => self.unsupported(
                "a definition cannot import `itertools`: write pairs(list) for the combinations \
                 of two, and several `for` for a product",
            ),
            _ => self.unsupported(
                "a definition cannot import this: only `math`, `numpy` and `resum` may be named, \
                 so remove the line, or move it under `if __name__ == \"__main__\":`",
            ),
        }
    }
}

fn update(symbol: &str) -> Option<Operator> {
    Some(match symbol {
        "+=" => Operator::AddInPlace,
        "-=" => Operator::Subtract,
        "*=" => Operator::Multiply,
        "/=" => Operator::Divide,
        "//=" => Operator::FloorDivide,
        "%=" => Operator::Remainder,
        "**=" => Operator::Power,
        _ => return None,
    })
}
