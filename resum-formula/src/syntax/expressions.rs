//! Expressions, from the loosest operator to the tightest.

use super::*;

type Parsed = Checked<Expression>;

impl Parser<'_> {
    /// `a`, or the tuple `a, b` without brackets.
    pub(super) fn one_or_more(&mut self, one: fn(&mut Self) -> Parsed) -> Parsed {
        let (at, first) = (self.at(), one(self)?);
        if self.symbol() != "," {
            return Ok(first);
        }
        let mut items = vec![first];
        while self.take(",")
            && self.peek() != Token::Newline
            && !matches!(self.symbol(), "=" | "in" | ":" | ";")
        {
            items.push(one(self)?);
        }
        Ok(Expression { at, form: Form::Tuple(items) })
    }

    pub(super) fn expression(&mut self) -> Parsed {
        self.nested(Self::choice)
    }

    fn choice(&mut self) -> Parsed {
        if self.symbol() == "lambda" {
            return self.lambda();
        }
        let then = self.or()?;
        let at = self.at();
        if !self.take("if") {
            return Ok(then);
        }
        let condition = self.or()?;
        if !self.take("else") {
            return self.expected("`else` (a filter comes last: `x for x in list if condition`)");
        }
        Ok(Expression { at, form: Form::Choice(Box::new([condition, then, self.expression()?])) })
    }

    fn lambda(&mut self) -> Parsed {
        let at = self.at();
        self.advance();
        if self.symbol() != ":" && !matches!(self.peek(), Token::Name(_) | Token::Symbol("*")) {
            let message = "`lambda` starts a function in Python: call a parameter `lam` instead";
            return mistake(ErrorKind::Syntax, at, message);
        }
        let parameters = self.parameters(":")?;
        let body = vec![Statement { at, action: Action::Return(self.expression()?) }];
        let function = Function { at, name: "lambda".into(), parameters, body, decorators: vec![] };
        Ok(Expression { at, form: Form::Lambda(Box::new(function)) })
    }

    fn joined(
        &mut self,
        word: &str,
        one: fn(&mut Self) -> Parsed,
        form: fn(Vec<Expression>) -> Form,
    ) -> Parsed {
        let (first, at) = (one(self)?, self.at());
        if self.symbol() != word {
            return Ok(first);
        }
        let mut parts = vec![first];
        while self.take(word) {
            parts.push(one(self)?);
        }
        Ok(Expression { at, form: form(parts) })
    }

    fn or(&mut self) -> Parsed {
        self.joined("or", |parser| parser.joined("and", Self::not, Form::And), Form::Or)
    }

    fn not(&mut self) -> Parsed {
        let at = self.at();
        if self.take("not") {
            return Ok(Expression { at, form: Form::Not(Box::new(self.nested(Self::not)?)) });
        }
        self.chain(Self::relation, Self::sum, Form::Comparison)
    }

    fn chain<O>(
        &mut self,
        operator: fn(&mut Self) -> Option<O>,
        one: fn(&mut Self) -> Parsed,
        form: fn(Box<Expression>, Vec<Link<O>>) -> Form,
    ) -> Parsed {
        let (first, mut links) = (one(self)?, Vec::new());
        while let (at, Some(operator)) = (self.at(), operator(self)) {
            self.advance();
            links.push(Link { at, operator, right: one(self)? });
        }
        Ok(match links.last() {
            None => first,
            Some(last) => Expression { at: last.at, form: form(Box::new(first), links) },
        })
    }

    /// Stops at the last word of the relation.
    fn relation(&mut self) -> Option<Relation> {
        let relation = match (self.symbol(), self.ahead(1)) {
            ("<", _) => Relation::Less,
            ("<=", _) => Relation::LessOrEqual,
            (">", _) => Relation::Greater,
            (">=", _) => Relation::GreaterOrEqual,
            ("==", _) => Relation::Equal,
            ("!=", _) => Relation::NotEqual,
            ("is", Token::Symbol("not")) => Relation::IsNot,
            ("is", _) => Relation::Is,
            ("not", Token::Symbol("in")) => Relation::NotIn,
            ("in", _) => Relation::In,
            _ => return None,
        };
        if matches!(relation, Relation::IsNot | Relation::NotIn) {
            self.advance();
        }
        Some(relation)
    }

    fn sum(&mut self) -> Parsed {
        let operator = |parser: &mut Self| match parser.symbol() {
            "+" => Some(Operator::Add),
            "-" => Some(Operator::Subtract),
            _ => None,
        };
        self.chain(operator, Self::product, Form::Arithmetic)
    }

    fn product(&mut self) -> Parsed {
        let operator = |parser: &mut Self| match parser.symbol() {
            "*" => Some(Operator::Multiply),
            "/" => Some(Operator::Divide),
            "//" => Some(Operator::FloorDivide),
            "%" => Some(Operator::Remainder),
            _ => None,
        };
        self.chain(operator, Self::signed, Form::Arithmetic)
    }

    /// A power binds tighter than a sign on its left, and looser than one on its right.
    fn signed(&mut self) -> Parsed {
        let at = self.at();
        for (sign, form) in [("-", Form::Minus as fn(_) -> _), ("+", Form::Plus)] {
            if self.take(sign) {
                return Ok(Expression { at, form: form(Box::new(self.nested(Self::signed)?)) });
            }
        }
        let (base, at) = (self.primary()?, self.at());
        if !self.take("**") {
            return Ok(base);
        }
        let power = Link { at, operator: Operator::Power, right: self.nested(Self::signed)? };
        Ok(Expression { at, form: Form::Arithmetic(Box::new(base), vec![power]) })
    }

    /// An atom with its attributes, calls and indices.
    pub(super) fn primary(&mut self) -> Parsed {
        let (mut value, depth) = (self.atom()?, self.depth);
        while let opening @ ("." | "(" | "[") = self.symbol() {
            let bracket = self.at();
            self.advance();
            let (at, form) = match opening {
                "." => (self.at(), Form::Attribute(Box::new(value), self.name()?)),
                "(" => (value.at, Form::Call(Box::new(value), self.arguments()?)),
                _ => (bracket, self.subscript(value)?),
            };
            value = Expression { at, form };
            self.descend()?;
        }
        self.depth = depth;
        Ok(value)
    }

    fn subscript(&mut self, list: Expression) -> Checked<Form> {
        let bound = |parser: &mut Self| match parser.symbol() {
            ":" | "]" => Ok(Expression { at: parser.at(), form: Form::None }),
            _ => parser.expression(),
        };
        if self.symbol() == "]" {
            return self.expected("an index");
        }
        let start = bound(self)?;
        let form = if self.take(":") {
            let stop = bound(self)?;
            self.take(":");
            Form::Slice(Box::new([list, start, stop, bound(self)?]))
        } else {
            Form::Index(Box::new(list), Box::new(start))
        };
        if self.symbol() == "," {
            return self.unsupported("there are no arrays: write a[i][j], or loop over the list");
        }
        self.expect("]")?;
        Ok(form)
    }

    fn arguments(&mut self) -> Checked<Vec<Argument>> {
        let mut arguments: Vec<Argument> = Vec::new();
        while !self.take(")") {
            let at = self.at();
            let keyword = match (self.peek(), self.ahead(1)) {
                (Token::Name(keyword), Token::Symbol("=")) => {
                    self.position += 2;
                    Some(keyword.to_owned())
                }
                _ if arguments.last().is_some_and(|last| last.keyword.is_some()) => {
                    let message = "an argument without a name cannot follow one with a name";
                    return mistake(ErrorKind::Syntax, at, message);
                }
                _ => None,
            };
            let mut value = self.expression()?;
            if self.symbol() == "for" {
                value = Expression { at, form: Form::Generator(self.comprehension(value)?) };
                if !arguments.is_empty() || self.symbol() == "," {
                    let message = "beside other arguments a generator needs brackets of its own, \
                                   as in max((p.kt for p in particles), default=0)";
                    return mistake(ErrorKind::Syntax, at, message);
                }
            }
            arguments.push(Argument { at, keyword, value });
            if self.symbol() != ")" && !self.take(",") {
                return self.expected("`,` or `)`");
            }
        }
        Ok(arguments)
    }

    fn comprehension(&mut self, item: Expression) -> Checked<Box<Comprehension>> {
        let (mut clauses, depth) = (Vec::new(), self.depth);
        while self.take("for") {
            self.descend()?;
            let target = self.loop_target()?;
            let (source, mut conditions) = (self.or()?, Vec::new());
            while self.take("if") {
                conditions.push(self.or()?);
            }
            clauses.push(Clause { target, source, conditions });
        }
        self.depth = depth;
        Ok(Box::new(Comprehension { item, clauses }))
    }

    /// What stands between `for` and `in`.
    pub(super) fn loop_target(&mut self) -> Parsed {
        let target = self.one_or_more(Self::primary)?;
        self.expect("in")?;
        Ok(target)
    }

    fn atom(&mut self) -> Parsed {
        let at = self.at();
        let form = match self.peek() {
            Token::Name(name) => Form::Name(name.to_owned()),
            Token::Integer(integer) => Form::Integer(integer),
            Token::Float(float) => Form::Float(float),
            Token::Text(text) => Form::Text(text.to_owned()),
            Token::Symbol("None") => Form::None,
            Token::Symbol("True") => Form::Bool(true),
            Token::Symbol("False") => Form::Bool(false),
            Token::Symbol("(") => return self.bracketed(")"),
            Token::Symbol("[") => return self.bracketed("]"),
            Token::Symbol("*" | "**") if self.starts_an_item() => {
                return self.unsupported("`*` does not unpack here: write the items out, or slice");
            }
            _ => return self.expected("a value"),
        };
        self.advance();
        Ok(Expression { at, form })
    }

    fn starts_an_item(&self) -> bool {
        let before = self.position.checked_sub(1).map(|before| self.tokens[before].0);
        matches!(before, Some(Token::Symbol("(" | "[" | ",")))
    }

    fn bracketed(&mut self, closing: &str) -> Parsed {
        let (at, round, mut items) = (self.at(), closing == ")", Vec::new());
        self.advance();
        while !self.take(closing) {
            let item = self.expression()?;
            if items.is_empty() && self.symbol() == "for" {
                let clauses = self.comprehension(item)?;
                self.expect(closing)?;
                let form = if round { Form::Generator(clauses) } else { Form::ListOf(clauses) };
                return Ok(Expression { at, form });
            }
            if items.is_empty() && round && self.take(closing) {
                return Ok(item);
            }
            items.push(item);
            if self.symbol() != closing && !self.take(",") {
                return self.expected(&format!("`,` or `{closing}`"));
            }
        }
        Ok(Expression { at, form: if round { Form::Tuple(items) } else { Form::List(items) } })
    }
}
