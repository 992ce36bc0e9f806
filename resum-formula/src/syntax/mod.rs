//! From text to a tree. The grammar is Python's, and what is left out of it is refused by name.

mod expressions;
mod lexer;
mod names;
mod statements;
mod tree;

pub(crate) use names::{assigned_names, outer_names};
pub(crate) use tree::*;

use crate::error::{Checked, ErrorKind, mistake};
use crate::limits;
use lexer::Token;

/// The statements of a text.
pub(crate) fn parse(text: &str) -> Checked<Vec<Statement>> {
    if text.len() > limits::TEXT {
        let (size, limit) = (text.len(), limits::TEXT);
        let message = format!("the definition has {size} bytes, and the limit is {limit}");
        return mistake(ErrorKind::Limit, None, message);
    }
    Parser { tokens: lexer::tokens(text)?, position: 0, depth: 0 }.statements()
}

struct Parser<'a> {
    /// Each with its byte in the text. The last is `End`.
    tokens: Vec<(Token<'a>, usize)>,
    position: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn ahead(&self, by: usize) -> Token<'a> {
        self.tokens.get(self.position + by).map_or(Token::End, |token| token.0)
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn at(&self) -> usize {
        self.tokens[self.position].1
    }

    fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    /// The next keyword or symbol, and "" before anything else.
    fn symbol(&self) -> &'static str {
        if let Token::Symbol(symbol) = self.peek() { symbol } else { "" }
    }

    fn take(&mut self, symbol: &str) -> bool {
        let found = self.symbol() == symbol;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, symbol: &str) -> Checked<()> {
        if self.take(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    fn name(&mut self) -> Checked<String> {
        let Token::Name(name) = self.peek() else { return self.expected("a name") };
        self.advance();
        Ok(name.to_owned())
    }

    /// Goes one level down. The caller restores `depth`.
    fn descend(&mut self) -> Checked<()> {
        self.depth += 1;
        if self.depth <= limits::NESTING {
            return Ok(());
        }
        let limit = limits::NESTING;
        let message = format!("this nests more than {limit} deep: give its parts names");
        mistake(ErrorKind::Limit, self.at(), message)
    }

    fn nested<T>(&mut self, part: fn(&mut Self) -> Checked<T>) -> Checked<T> {
        self.descend()?;
        let parsed = part(self);
        self.depth -= 1;
        parsed
    }

    fn unsupported<T>(&self, message: &str) -> Checked<T> {
        mistake(ErrorKind::Unsupported, self.at(), message)
    }

    fn expected<T>(&self, what: &str) -> Checked<T> {
        if let Some(advice) = instead_of(self.symbol()) {
            return self
                .unsupported(&format!("`{}` is not in the language: {advice}", self.symbol()));
        }
        let found = match self.peek() {
            Token::Name(word) => format!("`{word}`"),
            Token::Symbol(symbol) => format!("`{symbol}`"),
            Token::Integer(_) | Token::Float(_) => "a number".into(),
            Token::Text(_) => "a string".into(),
            Token::Newline | Token::Dedent => "the end of the line".into(),
            Token::Indent => "an indented line".into(),
            Token::End => "the end of the text".into(),
        };
        let after_a_factor = self.position > 0
            && matches!(
                self.tokens[self.position - 1].0,
                Token::Integer(_) | Token::Float(_) | Token::Name(_) | Token::Symbol(")")
            );
        let advice = match self.peek() {
            Token::Name(_) | Token::Integer(_) | Token::Float(_) if after_a_factor => {
                ": a product needs its `*`"
            }
            Token::Symbol("=") => ": a comparison is `==`",
            Token::Symbol("for") => ": write sum(x for x in list), or [x for x in list]",
            Token::Symbol("|") => ": an absolute value is abs(x)",
            _ => "",
        };
        mistake(ErrorKind::Syntax, self.at(), format!("expected {what}, but found {found}{advice}"))
    }
}

/// What to write for a keyword or symbol that the language leaves out.
fn instead_of(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "^" | "^=" => "write a power as `x ** y`",
        "&" | "&&" | "&=" => "write `and`",
        "|" | "||" | "|=" => "write abs(x) for an absolute value, and `or` between conditions",
        "!" | "~" => "write `not`",
        "<<" | ">>" => "multiply or divide by a power of 2",
        "@" => "write dot(a, b)",
        "?" => "write `x if condition else y`",
        "{" | "}" => "there are no sets or dictionaries, so use a list, or round brackets to group",
        ":=" => "assign on a line of its own, in a function",
        "..." => "write the definition out",
        "class" | "async" | "await" => "write a plain function with `def`",
        "try" | "except" | "finally" => "test for the case with `if`",
        "raise" | "assert" | "with" => "leave this out, since a definition only computes a number",
        "yield" => "append to a list and return it",
        "global" | "nonlocal" => "pass the value in as an argument, and return the new one",
        "del" => "write `list.pop(index)`",
        _ => return None,
    })
}
