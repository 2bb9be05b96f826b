//! What the names in a text stand for, and the order of the variables.

use crate::{
    ambiguity,
    error::{
        ErrorKind::{Ambiguous, Syntax, TooManyCoefficients, Variables},
        OffsetError, Result, clip,
    },
    frame::Frame,
    letters::{Constants, XYZ, coordinate},
    lexer::{Lexer, Name, Token},
    limits::MAX_VARIABLES,
    op::Op,
};

/// The letters up to which a name may be a product of variables, as `xy` is.
const PRODUCT_UP_TO: usize = 8;

/// Where the variables come from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Caller,
    Head,
    Body,
}

pub(crate) struct Names<'a> {
    /// An [`Op::Variable`] is a position in this.
    variables: Vec<Name<'a>>,
    origin: Origin,
    title: Option<Name<'a>>,
    ring: &'a dyn Constants,
    /// How the text spells the imaginary unit.
    imaginary: Option<&'a str>,
    /// For e, E, x and X, the first number that holds the letter, as `1e3` and `0x10` do.
    lookalikes: [Option<Name<'a>>; 4],
}

impl<'a> Names<'a> {
    pub fn new(
        given: Option<&'a [String]>,
        frame: &Frame<'a>,
        ring: &'a dyn Constants,
    ) -> Result<Self> {
        let generates = |name: &Name| ring.is_generator(name.text);
        let (origin, variables): (_, Vec<_>) = match given {
            Some(given) => {
                (Origin::Caller, given.iter().map(|text| Name { text, at: 0 }).collect())
            }
            None if frame.variables.is_empty() => (Origin::Body, Vec::new()),
            None => {
                (Origin::Head, frame.variables.iter().copied().filter(|v| !generates(v)).collect())
            }
        };
        for (k, name) in variables.iter().enumerate() {
            check_count(k, name.at)?;
            let cause = match Lexer::new(name.text, 0) {
                _ if generates(name) => "is the generator of the extension, not a variable",
                _ if variables[..k].iter().any(|v| v.text == name.text) => "is named twice",
                Ok(lexer) if lexer.token == Token::Name(name.text) => continue,
                _ => "cannot be the name of a variable",
            };
            return Err(Variables.at(name.at, format!("`{}` {cause}", clip(name.text))));
        }
        let (title, imaginary, lookalikes) = (frame.title, None, [None; 4]);
        Ok(Self { variables, origin, title, ring, imaginary, lookalikes })
    }

    /// Whether `name` is surely no function, so that a bracket after it is a factor.
    pub fn is_factor(&self, name: &str) -> bool {
        let is_declared = self.origin != Origin::Body && self.position(name).is_some();
        is_declared || coordinate(name).is_some() || self.constant(name).is_some()
    }

    pub fn is_imaginary(&self, name: &str) -> bool {
        self.constant(name) == Some("I") && self.ring.is_complex() && self.position(name).is_none()
    }

    /// `name`, or its first letter if it is a product of declared variables.
    pub fn first_factor(&self, name: &'a str) -> &'a str {
        let mut letters = name.split_inclusive(|_| true);
        let is_product = (2..=PRODUCT_UP_TO).contains(&name.len())
            && self.origin != Origin::Body
            && self.position(name).is_none()
            && self.constant(name).is_none()
            && letters.clone().all(|c| self.position(c).is_some() || self.constant(c).is_some())
            && !ambiguity::is_reserved(name);
        letters.next().filter(|_| is_product).unwrap_or(name)
    }

    pub fn resolve(&mut self, name: Name<'a>) -> Result<Op<'a>> {
        let Name { text, at } = name;
        if self.title.is_some_and(|title| title.text == text) {
            let cause = "is on both sides of `=`: this is an equation, not a definition";
            return Err(Ambiguous.at(at, format!("`{}` {cause}", clip(text))));
        }
        if let Some(position) = self.position(text) {
            return Ok(Op::Variable(position));
        }
        if let Some(constant) = self.constant(text) {
            let first =
                if self.ring.is_complex() { *self.imaginary.get_or_insert(text) } else { text };
            if first != text {
                let cause = "has two readings: the imaginary unit, or a variable";
                return Err(Variables.at(at, format!("beside `{first}`, `{text}` {cause}")));
            }
            return Ok(Op::Constant(constant));
        }
        if self.origin != Origin::Body {
            return Err(self.unknown(name));
        }
        check_count(self.variables.len(), at)?;
        self.variables.push(name);
        Ok(Op::Variable(self.variables.len() - 1))
    }

    /// Notes a number, in case a variable gives it a second reading.
    pub fn note_number(&mut self, number: Name<'a>) {
        let mut letters = number.text.bytes().filter(u8::is_ascii_alphabetic);
        if let (Some(letter), None) = (letters.next(), letters.next())
            && let Some(k) = b"eExX".iter().position(|&c| c == letter)
        {
            self.lookalikes[k].get_or_insert(number);
        }
    }

    /// The axis of each variable, and the name of each axis, of which there are at least `least`.
    /// The whole text must have been read.
    pub fn arrange(&self, text: &str, least: usize) -> Result<(Vec<usize>, Vec<String>)> {
        let variables = &self.variables;
        if self.origin == Origin::Body {
            let undeclared = ambiguity::Undeclared { names: variables, text, ring: self.ring };
            variables.iter().try_for_each(|&name| undeclared.check(name))?;
        }
        self.lookalikes
            .iter()
            .flatten()
            .try_for_each(|&n| ambiguity::check_number(n, variables))?;
        let axes = match self.origin {
            Origin::Caller => (0..variables.len()).collect(),
            _ => natural_axes(variables)?,
        };
        let len = axes.iter().map(|axis| axis + 1).fold(least.max(1), usize::max);
        check_count(len - 1, 0)?;
        let mut names = vec![String::new(); len];
        axes.iter().zip(variables).for_each(|(&axis, name)| names[axis] = name.text.into());
        if self.origin == Origin::Head && !axes.is_sorted() {
            names.retain(|name| !name.is_empty());
            let (written, usual) = (self.list(), clip(&names.join(", ")));
            let cause = format!("the variables have two orders: {written} as here, or {usual}");
            return Err(Variables.at(variables[0].at, cause));
        }
        for axis in 0..len {
            let usual = XYZ.get(axis).map(|&name| name.to_owned());
            let mut spare = usual.into_iter().chain((axis + 1..).map(|k| format!("x_{k}")));
            let is_free = |name: &String| {
                self.constant(name).is_none() && !names.iter().any(|n| n.eq_ignore_ascii_case(name))
            };
            if names[axis].is_empty() {
                names[axis] = spare.find(is_free).unwrap_or_default();
            }
        }
        Ok((axes, names))
    }

    /// The position of a variable. If x, y or z is declared, it matches in either case.
    #[inline]
    fn position(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|v| v.text.bytes().eq(name.bytes())).or_else(|| {
            let axis = coordinate(name).filter(|_| self.origin != Origin::Body)?;
            self.variables.iter().position(|v| coordinate(v.text) == Some(axis))
        })
    }

    fn constant<'n>(&self, name: &'n str) -> Option<&'n str> {
        match name {
            "I" | "i" | "j" if self.ring.is_complex() => Some("I"),
            _ => self.ring.is_generator(name).then_some(name),
        }
    }

    fn list(&self) -> String {
        clip(&self.variables.iter().map(|v| v.text).collect::<Vec<_>>().join(", "))
    }

    fn unknown(&self, name: Name) -> Box<OffsetError> {
        let text = clip(name.text);
        if self.variables.is_empty() {
            return Syntax.at(name.at, format!("expected a number, not `{text}`"));
        }
        let cause = format!("`{text}` is not among the variables {}", self.list());
        let hint =
            ambiguity::short_form(name.text).map(|long| format!("; for a product write {long}"));
        Variables.at(name.at, cause + &hint.unwrap_or_default())
    }
}

fn check_count(position: usize, at: usize) -> Result<()> {
    let cause = || format!("more than the limit of {MAX_VARIABLES} variables");
    if position < MAX_VARIABLES { Ok(()) } else { Err(TooManyCoefficients.at(at, cause())) }
}

/// x, y and z take their own axes, and the others take those left over, in natural order.
fn natural_axes(variables: &[Name]) -> Result<Vec<usize>> {
    let fixed: Vec<_> = variables.iter().map(|v| coordinate(v.text)).collect();
    if let Some(k) =
        (0..fixed.len()).find(|&k| fixed[k].is_some() && fixed[..k].contains(&fixed[k]))
    {
        let (lower, upper) = (variables[k].text.to_lowercase(), variables[k].text.to_uppercase());
        let cause = format!("`{lower}` and `{upper}` have two readings: one variable, or two");
        return Err(Variables.at(variables[k].at, cause));
    }
    let mut others: Vec<_> = (0..fixed.len()).filter(|&k| fixed[k].is_none()).collect();
    others.sort_by_cached_key(|&k| (natural_key(variables[k].text), variables[k].text));
    let mut axes: Vec<_> = fixed.iter().map(|axis| axis.unwrap_or(0)).collect();
    let free = (0..).filter(|&axis| !fixed.contains(&Some(axis)));
    others.into_iter().zip(free).for_each(|(k, axis)| axes[k] = axis);
    Ok(axes)
}

/// Letters regardless of case, and runs of digits by their value: x2 comes before x10.
fn natural_key(name: &str) -> Vec<(usize, Vec<char>)> {
    let is_digit = |c: &char| c.is_numeric();
    let symbols: Vec<_> = name.to_lowercase().chars().collect();
    let runs = symbols.chunk_by(|a, b| is_digit(a) == is_digit(b));
    let key = |run: &[char]| {
        let run: Vec<_> = run.iter().copied().skip_while(|&c| c == '0').collect();
        (run.iter().filter(|c| is_digit(c)).count(), run)
    };
    runs.map(key).collect()
}
