//! The operations of an expression.

use fastpoly::BigInt;

use crate::{error::Result, number::Number};

/// An operation on a stack of values.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op<'a> {
    Number(Number<'a>),
    Variable(usize),
    /// The imaginary unit `I`, or the generator of an extension.
    Constant(&'a str),
    Negate,
    Add,
    Multiply,
    Divide,
    Power(u64),
    /// A power whose exponent is negative, or does not fit a word.
    OtherPower(&'a BigInt),
    /// `Mod(a, m)`.
    Modulo,
}

/// Takes each operation, with its position in the text.
pub(crate) type Sink<'s> = &'s mut dyn FnMut(Op, usize) -> Result<()>;

/// An operator or a bracket that waits for its right operand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pending {
    /// An opening bracket, given by the bracket that closes it.
    Bracket(char),
    /// `Mod(`, before its comma.
    Residue,
    /// `Mod(a,`.
    Modulus,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
}

impl Pending {
    pub fn precedence(self) -> u8 {
        match self {
            Self::Bracket(_) | Self::Residue | Self::Modulus => 0,
            Self::Add | Self::Subtract => 1,
            Self::Multiply | Self::Divide => 2,
            Self::Negate | Self::Power => 3,
        }
    }
}
