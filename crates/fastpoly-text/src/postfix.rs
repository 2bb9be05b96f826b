//! The grammar: an expression as operations in postfix order, by Dijkstra's shunting yard.

use fastpoly::{BigInt, Rationals, unstable::threads};

use crate::{
    error::{
        ErrorKind::{Ambiguous, Syntax, TooLarge},
        Result, clip,
    },
    expand::Expander,
    frame::{Frame, expect_end},
    juxtaposition,
    lexer::{Lexer, Name, Token},
    limits::MAX_DEPTH,
    names::Names,
    number::Number,
    op::{Op, Pending, Sink},
};

/// Hands the operations of the expression in `frame` to `sink`.
pub(crate) fn read<'a>(frame: &Frame<'a>, names: &mut Names<'a>, sink: Sink) -> Result<()> {
    let mut yard = Yard {
        lexer: frame.body.clone(),
        names,
        sink,
        pending: Vec::new(),
        depth: 0,
        open_exponents: 0,
        exponents: Expander::new(&Rationals, Vec::new()),
    };
    let mut is_over = false;
    while !is_over {
        threads::checkpoint();
        let operand = yard.operand()?;
        is_over = yard.operator(operand)?;
    }
    if let Some((modulus, at)) = frame.modulus {
        yard.emit(Op::Number(modulus), at)?;
        yard.emit(Op::Modulo, at)?;
    }
    Ok(())
}

struct Yard<'a, 'y> {
    lexer: Lexer<'a>,
    names: &'y mut Names<'a>,
    sink: Sink<'y>,
    pending: Vec<(Pending, usize)>,
    depth: usize,
    open_exponents: usize,
    /// An exponent is a number whatever the ring, so its operations go here and not to the sink.
    exponents: Expander<'static, Rationals>,
}

impl<'a> Yard<'a, '_> {
    /// Reads signs and opening brackets, and then a number or a name.
    fn operand(&mut self) -> Result<Lexer<'a>> {
        loop {
            let at = self.lexer.start;
            match self.lexer.token {
                Token::Plus => {}
                Token::Minus => self.pending.push((Pending::Negate, at)),
                Token::Open(close) => self.open(Pending::Bracket(close))?,
                Token::Name("Mod") => {
                    self.lexer.advance()?;
                    if self.lexer.token != Token::Open(')') {
                        return Err(self.lexer.expected("`(` after Mod"));
                    }
                    self.open(Pending::Residue)?;
                }
                Token::Name(name) => return self.name(name),
                Token::Number(number) => {
                    let operand = self.lexer.clone();
                    self.number(number)?;
                    return Ok(operand);
                }
                _ => return Err(self.lexer.expected("a number, a variable or `(`")),
            }
            self.lexer.advance()?;
        }
    }

    fn number(&mut self, number: Number) -> Result<()> {
        let at = self.lexer.start;
        if !matches!(number, Number::Word(_)) {
            self.names.note_number(Name { text: self.lexer.spelling(), at });
        }
        self.emit(Op::Number(number), at)?;
        self.lexer.advance()
    }

    fn name(&mut self, name: &'a str) -> Result<Lexer<'a>> {
        let (text, at) = (self.names.first_factor(name), self.lexer.start);
        self.lexer.end = at + text.len();
        let operand = self.lexer.clone();
        self.lexer.advance()?;
        if matches!(self.lexer.token, Token::Open(_)) && self.lexer.gap().is_empty() {
            juxtaposition::check_bracket(
                Name { text, at },
                self.names.is_factor(text),
                &self.lexer,
            )?;
        }
        let op = self.names.resolve(Name { text, at })?;
        if self.open_exponents > 0 {
            return Err(Syntax.at(at, format!("an exponent cannot hold `{}`", clip(text))));
        }
        if matches!(op, Op::Constant(_)) && self.names.is_imaginary(text) {
            juxtaposition::check_imaginary(&operand, &self.lexer)?;
        }
        self.emit(op, at).map(|()| operand)
    }

    /// Reads closing brackets and exponents, and then an operator. True at the end of the text.
    fn operator(&mut self, operand: Lexer<'a>) -> Result<bool> {
        // A number whose power ends right here.
        let mut base = None;
        loop {
            let at = self.lexer.start;
            let operator = match self.lexer.token {
                Token::Plus => Pending::Add,
                Token::Minus => Pending::Subtract,
                Token::Times => Pending::Multiply,
                Token::Over => self.check_quotient().map(|()| Pending::Divide)?,
                Token::Caret => {
                    let is_number = matches!(operand.token, Token::Number(_));
                    base = (is_number && operand.end == self.lexer.before).then_some(operand.start);
                    match self.caret()? {
                        true => continue,
                        false => return Ok(false),
                    }
                }
                Token::Superscript(exponent) => {
                    self.power(&exponent.into(), at)?;
                    self.lexer.advance()?;
                    if matches!(self.lexer.token, Token::Caret | Token::Superscript(_)) {
                        return Err(self.lexer.expected("brackets around a power of a power"));
                    }
                    continue;
                }
                Token::Close(bracket) => {
                    base = None;
                    self.close(bracket)?;
                    continue;
                }
                Token::Name(_) | Token::Open(_) | Token::Number(_) => {
                    self.reduce(Pending::Power.precedence())?;
                    self.check_juxtaposition(base)?;
                    return self.binary(Pending::Multiply, at).map(|()| false);
                }
                Token::Comma => return self.comma().map(|()| false),
                Token::Equals => {
                    return Err(Syntax.at(at, "an equation is no polynomial: subtract one side"));
                }
                Token::Stop | Token::End => return self.finish().map(|()| true),
            };
            self.binary(operator, at)?;
            return self.lexer.advance().map(|()| false);
        }
    }

    fn binary(&mut self, operator: Pending, at: usize) -> Result<()> {
        self.reduce(operator.precedence())?;
        self.pending.push((operator, at));
        Ok(())
    }

    /// True if the exponent was a plain word, and has been read too.
    fn caret(&mut self) -> Result<bool> {
        let at = self.lexer.start;
        self.lexer.advance()?;
        if let Token::Number(Number::Word(exponent)) = self.lexer.token {
            let start = self.lexer.start;
            self.lexer.advance()?;
            if !matches!(self.lexer.token, Token::Caret | Token::Superscript(_)) {
                return self.emit(Op::Power(exponent), at).map(|()| true);
            }
            self.lexer = Lexer::new(self.lexer.text, start)?;
        }
        self.pending.push((Pending::Power, at));
        self.open_exponents += 1;
        Ok(false)
    }

    fn power(&mut self, exponent: &BigInt, at: usize) -> Result<()> {
        self.emit(exponent.try_into().map_or(Op::OtherPower(exponent), Op::Power), at)
    }

    fn open(&mut self, bracket: Pending) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let cause = "brackets beyond the limit of 100,000 deep";
            return Err(TooLarge.at(self.lexer.start, cause));
        }
        self.pending.push((bracket, self.lexer.start));
        Ok(())
    }

    fn close(&mut self, bracket: char) -> Result<()> {
        self.reduce(1)?;
        match self.pending.pop() {
            Some((Pending::Bracket(close), _)) if close == bracket => {}
            Some((Pending::Bracket(close), _)) => {
                return Err(self.lexer.expected(&format!("`{close}`")));
            }
            Some((Pending::Modulus, at)) if bracket == ')' => self.emit(Op::Modulo, at)?,
            Some(_) => return Err(self.lexer.expected("the form Mod(a, m)")),
            None => return Err(Syntax.at(self.lexer.start, format!("`{bracket}` closes nothing"))),
        }
        self.depth -= 1;
        self.lexer.advance()
    }

    fn comma(&mut self) -> Result<()> {
        self.reduce(1)?;
        let Some((pending @ Pending::Residue, _)) = self.pending.last_mut() else {
            let readings = "part of a number (write 1.5 or 1500 for 1,5 or 1,500), or of a list";
            return Err(
                Ambiguous.at(self.lexer.start, format!("a comma has two readings: {readings}"))
            );
        };
        *pending = Pending::Modulus;
        self.lexer.advance()
    }

    fn finish(&mut self) -> Result<()> {
        self.reduce(1)?;
        match self.pending.last() {
            Some(&(_, at)) => Err(Syntax.at(at, "this bracket is never closed")),
            None => expect_end(&mut self.lexer),
        }
    }

    /// Emits the pending operations of at least this `precedence`.
    fn reduce(&mut self, precedence: u8) -> Result<()> {
        while let Some((pending, at)) = self.pending.pop_if(|(p, _)| p.precedence() >= precedence) {
            match pending {
                Pending::Add => self.emit(Op::Add, at)?,
                Pending::Subtract => {
                    self.emit(Op::Negate, at).and_then(|()| self.emit(Op::Add, at))?
                }
                Pending::Multiply => self.emit(Op::Multiply, at)?,
                Pending::Divide => self.emit(Op::Divide, at)?,
                Pending::Negate => self.emit(Op::Negate, at)?,
                _ => {
                    self.open_exponents -= 1;
                    let exponent = self.exponents.pop_constant(at)?;
                    if !exponent.is_integer() {
                        return Err(Syntax.at(at, "an exponent must be an integer"));
                    }
                    self.power(exponent.numer(), at)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn emit(&mut self, op: Op, at: usize) -> Result<()> {
        if self.open_exponents > 0 { self.exponents.apply(op, at) } else { (self.sink)(op, at) }
    }

    /// Fails for `a/b//c`: in Julia `//` binds tighter than `/`.
    fn check_quotient(&self) -> Result<()> {
        let is_double = |at: usize| self.lexer.text[at..].starts_with("//");
        let mut looser =
            self.pending.iter().rev().filter(|(p, _)| p.precedence() < Pending::Power.precedence());
        let follows_slash = |&(pending, at): &_| pending == Pending::Divide && !is_double(at);
        if is_double(self.lexer.start) && looser.next().is_some_and(follows_slash) {
            let cause = "a quotient as in `a/b//c` has two readings: (a/b)/c, or a/(b/c)";
            return Err(Ambiguous.at(self.lexer.start, cause));
        }
        Ok(())
    }

    fn check_juxtaposition(&self, base: Option<usize>) -> Result<()> {
        let divisor = self.pending.last().filter(|(pending, _)| *pending == Pending::Divide);
        juxtaposition::check_factor(&self.lexer, self.depth, divisor.map(|&(_, at)| at), base)
    }
}
