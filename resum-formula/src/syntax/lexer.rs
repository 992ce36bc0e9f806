//! Python's tokens, with its rules for lines and indentation.

use crate::error::{Checked, ErrorKind::*, mistake};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// A keyword, an operator or a bracket.
    Symbol(&'static str),
    Integer(i32),
    Float(f64),
    Text(&'a str),
    Newline,
    Indent,
    Dedent,
    End,
}

const KEYWORDS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield";

/// The longer ones first.
const SYMBOLS: &str = "**= //= ... ** // == != <= >= += -= *= /= %= ^= &= |= -> := << >> && || \
    + - * / % < > = ( ) [ ] { } , : ; . @ ^ & | ~ ! ?";

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    tokens: Vec<(Token<'a>, usize)>,
    /// The margins of the open blocks. That of the first line counts as none.
    margins: Vec<&'a str>,
    brackets: Vec<(&'static str, usize)>,
}

pub(super) fn tokens(text: &str) -> Checked<Vec<(Token<'_>, usize)>> {
    let at = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut lexer = Lexer { text, at, tokens: vec![], margins: vec![], brackets: vec![] };
    while lexer.at < text.len() {
        lexer.line()?;
    }
    if let Some((bracket, at)) = lexer.brackets.pop() {
        return mistake(Syntax, at, format!("this `{bracket}` is never closed"));
    }
    lexer.tokens.extend(lexer.margins.iter().skip(1).map(|_| (Token::Dedent, text.len())));
    lexer.tokens.push((Token::End, text.len()));
    Ok(lexer.tokens)
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// A logical line, which goes on inside brackets and after a backslash.
    fn line(&mut self) -> Checked<()> {
        let margin = self.take_while(|c| matches!(c, ' ' | '\t' | '\x0c'));
        let (mut empty, mut end) = (true, self.at);
        while let Some(c) = self.rest().chars().next() {
            if c == '#' {
                self.take_while(|c| !is_line_end(c));
            } else if is_line_end(c) {
                self.at += 1;
                if self.brackets.is_empty() {
                    break;
                }
            } else if matches!(c, ' ' | '\t' | '\x0c') {
                self.at += 1;
            } else if let Some(join) =
                ["\\\r\n", "\\\n", "\\\r"].iter().find(|join| self.rest().starts_with(**join))
            {
                self.at += join.len();
            } else {
                if std::mem::take(&mut empty) {
                    self.indent(margin)?;
                }
                let at = self.at;
                let token = self.token(c)?;
                self.tokens.push((token, at));
                end = self.at;
            }
        }
        if !empty {
            self.tokens.push((Token::Newline, end));
        }
        Ok(())
    }

    fn indent(&mut self, margin: &'a str) -> Checked<()> {
        match self.margins.last() {
            None => self.margins.push(margin),
            Some(open) if margin.len() > open.len() && margin.starts_with(open) => {
                self.margins.push(margin);
                self.tokens.push((Token::Indent, self.at));
            }
            Some(_) if self.margins.contains(&margin) => {
                while self.margins.pop_if(|open| *open != margin).is_some() {
                    self.tokens.push((Token::Dedent, self.at));
                }
            }
            Some(_) => {
                let message = "this line's indentation matches no block above it: check the \
                               spaces and tabs";
                return mistake(Syntax, self.at, message);
            }
        }
        Ok(())
    }

    fn token(&mut self, first: char) -> Checked<Token<'a>> {
        let (at, rest) = (self.at, self.rest());
        if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            return self.number();
        }
        if first == '"' || first == '\'' {
            return self.string();
        }
        if first.is_alphabetic() || first == '_' {
            let word = self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
            let is_prefix = word.len() <= 2 && word.chars().all(|c| "rRuUbBfF".contains(c));
            if is_prefix && self.rest().starts_with(['"', '\'']) {
                return self.string();
            }
            if word.len() > limits::NAME {
                return mistake(Limit, at, format!("a name may have {} bytes", limits::NAME));
            }
            let keyword = KEYWORDS.split(' ').find(|keyword| *keyword == word);
            return Ok(keyword.map_or(Token::Name(word), Token::Symbol));
        }
        let Some(symbol) = SYMBOLS.split(' ').find(|symbol| rest.starts_with(symbol)) else {
            let advice = match first {
                '−' | '–' | '—' => ": write `-`",
                '×' | '·' | '⋅' => ": write `*`",
                '²' | '³' => ": write a power as `x ** 2`",
                '√' => ": write sqrt(x)",
                '∑' => ": write sum(x for x in list)",
                '\\' | '$' => ": a formula is Python, not TeX",
                _ if first.is_whitespace() => ": write a plain space",
                _ => "",
            };
            return mistake(Syntax, at, format!("the character {first:?} has no meaning{advice}"));
        };
        self.at += symbol.len();
        match (symbol, self.brackets.last()) {
            ("(" | "[" | "{", _) => self.brackets.push((symbol, at)),
            (")", Some(("(", _))) | ("]", Some(("[", _))) | ("}", Some(("{", _))) => {
                self.brackets.pop();
            }
            (")" | "]" | "}", Some((open, _))) => {
                return mistake(Syntax, at, format!("this `{symbol}` does not close the `{open}`"));
            }
            (")" | "]" | "}", None) => {
                return mistake(Syntax, at, format!("this `{symbol}` closes nothing"));
            }
            _ => {}
        }
        Ok(Token::Symbol(symbol))
    }

    fn number(&mut self) -> Checked<Token<'a>> {
        let start = self.at;
        let digit = |c: char| c.is_ascii_digit() || c == '_';
        self.take_while(digit);
        if self.rest().starts_with('.') {
            self.at += 1;
            self.take_while(digit);
        }
        if let Some(exponent) = self.rest().strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                self.at = self.text.len() - digits.len();
                self.take_while(digit);
            }
        }
        let digits = self.text[start..self.at].replace('_', "");
        match (digits.parse(), digits.parse()) {
            (Ok(integer), _) => Ok(Token::Integer(integer)),
            (_, Ok(float)) => Ok(Token::Float(float)),
            _ => mistake(Syntax, start, "this is not a number"),
        }
    }

    fn string(&mut self) -> Checked<Token<'a>> {
        let rest = self.rest();
        let triple = ["\"\"\"", "'''"].into_iter().find(|quotes| rest.starts_with(quotes));
        let quotes = triple.unwrap_or(&rest[..1]);
        let inside = &rest[quotes.len()..];
        let mut characters = inside.char_indices();
        while let Some((length, c)) = characters.next() {
            if inside[length..].starts_with(quotes) {
                self.at += length + 2 * quotes.len();
                return Ok(Token::Text(&inside[..length]));
            } else if c == '\\' {
                characters.next();
            } else if is_line_end(c) && triple.is_none() {
                break;
            }
        }
        mistake(Syntax, self.at, "this string is never closed")
    }
}
