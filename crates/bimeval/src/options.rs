//! What a caller may choose.

use std::{fmt, str::FromStr};

use fastpoly::unstable::raw::{by_name, series::Interval};

use crate::{Error, KernelChoice, Result, Zn};

/// A way to evaluate. The costs are for n × n coefficients and n² points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The one that the planner expects to be fastest, among those that are safe in the ring.
    #[default]
    Auto,
    /// Horner's rule, at many points side by side in the vector lanes: O(n⁴).
    Horner,
    /// The matrix of coefficients times a matrix of powers, then Horner's rule: O(n⁴).
    Direct,
    /// For points on a Cartesian grid, of which some may be missing: Õ(n²).
    Grid,
    /// For points on a rotated or sheared grid, by a change of variables: Õ(n²).
    AffineGrid,
    /// Each n points are extended to a grid (Theorem 3): Õ(n³), over any ring.
    GridExtension,
    /// Nüsken and Ziegler's algorithm (Theorem 8): Õ(n^2.5) and one matrix product for each block
    /// of points. It interpolates, so the differences of distinct `x` must be units.
    ///
    /// Over floats it returns `Ok`, but interpolation loses all accuracy at modest degrees, and the
    /// values then mean nothing. [`Algorithm::Auto`] never chooses it there.
    Nz,
    /// Modulo a composite number: modulo each of its coprime parts, by the algorithm that is expected
    /// to be fastest there. Any other ring is its own only part.
    Split,
    /// Over floats: at each point only the powers that can matter there, which for |x| < 1 are about the
    /// first 37 / (1 − |x|). The bound on the error is that of Horner's rule.
    Truncated,
    /// For a [`Basis`] of Chebyshev or Legendre in two variables: a cosine transform to an oversampled
    /// grid, and 16 × 16 nodes of it at each point. That is Õ(n²), and for Legendre one matrix product more.
    Nufft,
}

/// The polynomials that the coefficients multiply. Over floats, entry i, j may stand for Tᵢ(x)·Tⱼ(y) or
/// Pᵢ(x)·Pⱼ(y), as in numpy's `chebval2d` and `legval2d`.
///
/// In the [domain](Options::domain) the error of such a series with n × m coefficients is at most
/// 4(n + m)·2⁻⁵²·Σ |cᵢⱼ|. Outside it, and at complex points, the series has its true value too. Its
/// algorithms are [`Direct`](Algorithm::Direct), [`Grid`](Algorithm::Grid) and [`Nufft`](Algorithm::Nufft).
///
/// ```
/// use bimeval::{Basis, Evaluator, MPoly, Options, Reals};
///
/// let coeffs = MPoly::new(&Reals::new(), &[3, 2], [0.0, 0.0, 0.0, 0.0, 0.0, 1.0])?; // T₂(x)·T₁(y)
/// let options = Options::new().basis(Basis::Chebyshev).domain([(0.0, 4.0), (-1.0, 1.0)]);
/// let series = Evaluator::with_options(coeffs, options)?;
/// assert_eq!(series.evaluate(&[&[3.0, 4.0], &[0.5, 0.25]])?, [-0.25, 0.25]);
/// # Ok::<(), bimeval::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// The powers, over any ring.
    #[default]
    Monomial,
    /// Chebyshev's polynomials of the first kind, Tₖ(cos θ) = cos kθ.
    Chebyshev,
    /// Legendre's polynomials, with Pₖ(1) = 1.
    Legendre,
}

/// How [`Algorithm::Nz`] treats points with the same `x`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// They go to different blocks, and a crowded column is evaluated as the univariate `p(x, Y)`.
    #[default]
    Spread,
    /// A shear by a random θ (Lemma 13 (i)), which needs a large field.
    ShearRandom,
    /// A shear by a θ below all gaps (Lemma 13 (ii)), for rational, real and complex numbers.
    ShearOrdered,
    /// A shear by a θ from an extension field (Lemma 13 (iii)).
    ShearExtension,
}

/// Gives an enum its list of variants, and their names in the command.
macro_rules! named {
    ($type:ty, $kind:literal, $($variant:ident = $name:literal),+ $(; $($other:ident = $its:literal),+)?) => {
        impl $type {
            /// Every choice, but for the algorithms that only floats have.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Every choice.
            pub(crate) const NAMED: &[Self] = &[$(Self::$variant),+ $($(, Self::$other)+)?];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ $($(, Self::$other => $its)+)? }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                Ok(by_name(Self::NAMED, name, $kind)?)
            }
        }
    };
}

named! {
    Algorithm, "algorithm",
    Auto = "auto", Horner = "horner", Direct = "direct", Grid = "grid", AffineGrid = "affine-grid",
    GridExtension = "grid-extension", Nz = "nz", Split = "split";
    Truncated = "truncated", Nufft = "nufft"
}

named! { Basis, "basis", Monomial = "monomial", Chebyshev = "chebyshev", Legendre = "legendre" }

named! {
    Ties, "way to treat ties",
    Spread = "spread", ShearRandom = "shear-random", ShearOrdered = "shear-ordered",
    ShearExtension = "shear-extension"
}

/// The settings of an [`Evaluator`](crate::Evaluator). In an exact ring the values never depend on
/// them.
///
/// ```
/// use bimeval::{Algorithm, KernelChoice, Options};
///
/// let options = Options::new().algorithm(Algorithm::Nz).kernel(KernelChoice::Strassen);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) basis: Basis,
    /// The bits of the ends of each interval.
    pub(crate) domain: Option<Vec<[u64; 2]>>,
    pub(crate) ties: Ties,
    pub(crate) kernel: KernelChoice,
    pub(crate) block: Option<usize>,
    pub(crate) seed: u64,
    /// The steps that a test or a benchmark asks for by name.
    pub(crate) outline: &'static str,
    pub(crate) in_extension: InExtension,
}

/// The code of [`Ties::ShearExtension`] modulo a word, once [`Options::ties`] has been called. It is half as
/// long as all other code for such rings, and this way a program that sets no ties need not compile it.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) struct InExtension(pub(crate) Option<OverWords>);

type OverWords =
    fn(&Zn, &[usize], &[&[u64]], (&Options, usize), &(dyn Fn(usize) + Sync)) -> Result<Vec<u64>>;

/// It says nothing that the ties do not.
impl PartialEq for InExtension {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Options {
    /// The defaults, which leave every choice to the planner.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this algorithm, or fails with the reason why it does not apply.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Reads the coefficients in this basis. Any but the monomials needs real or complex floats.
    pub fn basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// Sets, for each variable, the lower and the upper end of the interval that a [`Basis`] of Chebyshev
    /// or Legendre maps onto [−1, 1]. The default is that interval itself.
    pub fn domain(self, intervals: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let bits = intervals.into_iter().map(|(low, high)| [low, high].map(f64::to_bits));
        Self { domain: Some(bits.collect()), ..self }
    }

    /// Sets the kernel of the matrix products.
    pub fn kernel(self, kernel: KernelChoice) -> Self {
        Self { kernel, ..self }
    }

    /// Sets the number of points, at least one, in a block of [`Algorithm::Nz`]. As many as there
    /// are coefficients give the algorithm as the paper has it.
    pub fn block(self, points: usize) -> Self {
        Self { block: Some(points), ..self }
    }

    /// Sets the seed of all random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The interval of each of so many `variables`.
    pub(crate) fn intervals(&self, variables: usize) -> Result<Vec<Interval>> {
        let usual = vec![[-1f64, 1.0].map(f64::to_bits); variables];
        let ends = self.domain.as_ref().unwrap_or(&usual);
        if ends.len() != variables {
            let reason =
                format!("the domain has {} intervals for {variables} variables", ends.len());
            return Err(Error::invalid(reason));
        }
        let interval = |ends: &[u64; 2]| {
            let [low, high] = ends.map(f64::from_bits);
            let reason = || {
                format!(
                    "the domain from {low:?} to {high:?} is empty or not finite: give the lower end first"
                )
            };
            Interval::new(low, high).ok_or_else(|| Error::invalid(reason()))
        };
        ends.iter().map(interval).collect()
    }
}
