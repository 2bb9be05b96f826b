//! Quotients R[t]/(h).

pub(crate) mod binary;
mod bulk;
mod cost;
mod inverse;
mod irreducible;
mod planes;
mod raw;
mod words;

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use num_bigint::{BigInt, BigUint};
use smallvec::SmallVec;

pub use self::raw::RawExtension;
use self::{
    binary::{Image, return_in_bits},
    bulk::ExtensionBulk,
    words::SmallWords,
};
use super::hash_words;
use crate::{
    Error, Numbers, Poly, Result, Ring, Zn,
    bulk::Bulk,
    cost::Costs,
    display::write_sum,
    memory,
    model::{Model, OverBase},
    product,
    rns::Known,
    slices,
};

/// The degree up to which an element holds its coefficients without an allocation.
const INLINE_DEGREE: usize = 8;

/// The length of the shorter element from which a product goes to the base ring's fast one.
const FAST_PRODUCT_FROM: usize = 16;

/// The ring R\[t\]/(h), for an exact ring R and a monic h: a field if R is one and h is
/// irreducible.
///
/// A product of polynomials costs about 2 deg h products over R. Elements take no allocation of
/// their own up to degree 8. Over Z/2 and up to degree 256, products are formed on a bit for each
/// coefficient, as in a [`BinaryField`](crate::BinaryField).
///
/// ```
/// use fastpoly::{Extension, Poly, Ring, Zn};
///
/// let h = Poly::new(&Zn::new(2)?, [1, 1, 0, 1, 1, 0, 0, 0, 1]);
/// let gf256 = Extension::new(&h)?;
/// assert!(gf256.is_field());
/// let inverse = gf256.inv(&gf256.generator()).unwrap();
/// assert_eq!(gf256.format(&inverse), "t^7 + t^3 + t^2 + 1");
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone)]
pub struct Extension<R: Ring> {
    shared: Arc<Shared<R>>,
    planes: Arc<Known<PlanesKey, ExtensionElem<R::Elem>>>,
    name: Arc<str>,
    is_packed: bool,
}

/// The first modulus and the number of the planes of the base ring.
type PlanesKey = (u64, usize);

struct Shared<R: Ring> {
    h: Poly<R>,
    /// The nonzero terms of t^degree − h, as exponent and coefficient.
    tail: Vec<(usize, R::Elem)>,
    /// About the height of the largest root of h, if the characteristic is zero.
    root_height: Option<f64>,
    words: Option<SmallWords>,
    binary: Option<Image>,
    is_field: OnceLock<bool>,
    costs: OnceLock<Costs>,
    images: Images,
}

/// The same ring over the model of its base ring. It is kept for the tables that it builds.
#[derive(Default)]
pub(crate) struct Images {
    pub(crate) over_words: OnceLock<Extension<Zn>>,
    pub(crate) over_numbers: OnceLock<Extension<Numbers>>,
}

/// An element of an [`Extension`] whose base ring has elements `E`: a polynomial in t, which
/// stands for its remainder by h. See [`Extension::element`] and [`Extension::coeffs`].
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct ExtensionElem<E>(SmallVec<[E; INLINE_DEGREE]>);

impl<E: Clone> Clone for ExtensionElem<E> {
    #[inline(never)]
    fn clone(&self) -> Self {
        match &self.0[..] {
            [] => Self(SmallVec::new()),
            coeffs @ [first, ..] => Self::from_fn(coeffs.len(), first, |i| &coeffs[i]),
        }
    }
}

impl<E: Clone> ExtensionElem<E> {
    /// The element with `len` coefficients. Filling all inline places is faster than pushing each.
    #[inline(always)]
    fn from_fn<'a>(len: usize, zero: &'a E, coeff: impl Fn(usize) -> &'a E) -> Self {
        if len > INLINE_DEGREE || std::mem::needs_drop::<E>() {
            return Self((0..len).map(coeff).cloned().collect());
        }
        let places = std::array::from_fn(|i| if i < len { coeff(i) } else { zero }.clone());
        Self(SmallVec::from_buf_and_len(places, len))
    }
}

impl<R: Ring> Extension<R> {
    /// The ring R\[t\]/(h).
    ///
    /// # Errors
    /// If `h` is constant or not monic, its ring is not exact, or there is no room for a product
    /// of two elements.
    #[inline(never)]
    pub fn new(h: &Poly<R>) -> Result<Self> {
        let base = h.ring();
        let refuse = |reason: &str| Err(Error::InvalidArgument(reason.into()));
        if !base.is_exact() {
            return refuse("an extension needs an exact base ring");
        }
        let Some((leading, lower @ [_, ..])) = h.coeffs().split_last() else {
            return refuse("the polynomial of an extension must have degree 1 or more");
        };
        if *leading != base.one() {
            let leading = base.format(leading);
            return refuse(&format!(
                "the polynomial of an extension must be monic, but its leading coefficient is \
                 {leading}"
            ));
        }
        // A copy of h, two elements and their product.
        if let Some(shortage) = memory::shortage(5.0 * size_of_val(lower) as f64) {
            let degree = lower.len();
            return refuse(&format!(
                "a product in an extension of degree {degree} {shortage}: choose a lower degree"
            ));
        }
        let terms = lower.iter().enumerate().filter(|(_, c)| !base.is_zero(c));
        let tail: Vec<_> = terms.map(|(i, c)| (i, base.neg(c))).collect();
        let root = |(i, c): &(usize, _)| base.bulk().height(c) / (lower.len() - i) as f64;
        let grows = base.characteristic() == Some(BigUint::ZERO);
        let shared = Shared {
            h: h.clone(),
            root_height: grows.then(|| tail.iter().map(root).fold(0.0, f64::max)),
            tail,
            words: SmallWords::new(h),
            binary: Image::of(h),
            is_field: OnceLock::new(),
            costs: OnceLock::new(),
            images: Images::default(),
        };
        let planes = Arc::new(Known::new());
        Ok(Self { shared: Arc::new(shared), planes, name: "t".into(), is_packed: false })
    }

    /// The same ring, printing `variable` for t, to tell the levels of a tower apart.
    #[must_use]
    pub fn with_variable(&self, variable: char) -> Self {
        self.with_name(&variable.to_string())
    }

    /// The same ring, printing a `name` of any length for t, such as Sage's `z3`.
    #[must_use]
    pub fn with_name(&self, name: &str) -> Self {
        Self { name: name.into(), ..self.clone() }
    }

    /// The [`name`](Self::name) if it is one letter, and else t.
    pub fn variable(&self) -> char {
        self.name.parse().unwrap_or('t')
    }

    /// The name that prints for t.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The ring R.
    pub fn base(&self) -> &R {
        self.shared.h.ring()
    }

    /// The polynomial h.
    pub fn modulus(&self) -> &Poly<R> {
        &self.shared.h
    }

    /// The degree of h.
    pub fn degree(&self) -> usize {
        self.shared.h.coeffs().len() - 1
    }

    /// The element t.
    pub fn generator(&self) -> ExtensionElem<R::Elem> {
        self.element([self.base().zero(), self.base().one()])
    }

    /// The element with these coefficients of 1, t, t², …, however many.
    pub fn element(&self, coeffs: impl IntoIterator<Item = R::Elem>) -> ExtensionElem<R::Elem> {
        self.collect(coeffs.into_iter().map(|c| self.base().canonical(c)))
    }

    /// The coefficients of 1, t, t², … in `a`, up to the last that is not zero; none for zero.
    pub fn coeffs<'a>(&self, a: &'a ExtensionElem<R::Elem>) -> &'a [R::Elem] {
        &a.0
    }

    pub(crate) fn images(&self) -> &Images {
        &self.shared.images
    }

    /// The number of coefficients in a product, before it is reduced.
    fn product_len(&self) -> usize {
        2 * self.degree() - 1
    }

    /// `a · b + c`, if the ring and the elements suit the kernel for bits or small words.
    #[inline]
    fn fused(&self, terms: [&ExtensionElem<R::Elem>; 3]) -> Option<ExtensionElem<R::Elem>> {
        if self.degree() >= binary::SINGLE_PRODUCTS_FROM {
            return_in_bits!(self, |bits| Some(bits.mul_add(terms)));
        }
        self.shared.words.as_ref()?.mul_add(&self.base().bulk().as_words()?, terms)
    }

    /// Leaves the remainder by h at the start of `coeffs`, and returns its length.
    #[inline]
    fn reduce(&self, coeffs: &mut [R::Elem]) -> usize {
        let (base, degree) = (self.base(), self.degree());
        for top in (degree..coeffs.len()).rev() {
            let (lower, top) = coeffs[top - degree..].split_at_mut(degree);
            for (i, c) in &self.shared.tail {
                lower[*i] = base.add(&lower[*i], &base.mul(c, &top[0]));
            }
        }
        let last = coeffs.iter().take(degree).rposition(|c| !base.is_zero(c));
        last.map_or(0, |last| last + 1)
    }

    #[inline]
    fn zip_with(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        op: impl Fn(&R, &R::Elem, &R::Elem) -> R::Elem,
    ) -> ExtensionElem<R::Elem> {
        let (base, zero) = (self.base(), self.base().zero());
        let (len, term) = (a.len().max(b.len()), |i| {
            op(base, a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero))
        });
        if len > self.degree().min(INLINE_DEGREE) || std::mem::needs_drop::<R::Elem>() {
            return self.collect((0..len).map(term));
        }
        let places: [_; INLINE_DEGREE] =
            std::array::from_fn(|i| if i < len { term(i) } else { zero.clone() });
        let len = places[..len].iter().rposition(|c| !base.is_zero(c)).map_or(0, |last| last + 1);
        ExtensionElem(SmallVec::from_buf_and_len(places, len))
    }
}

impl<R: Ring> Ring for Extension<R> {
    type Elem = ExtensionElem<R::Elem>;

    const TYPE_IS_EXACT: Option<bool> = Some(true);

    fn zero(&self) -> Self::Elem {
        ExtensionElem(SmallVec::new())
    }

    #[inline(never)]
    fn one(&self) -> Self::Elem {
        self.element([self.base().one()])
    }

    #[inline(never)]
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.zip_with(&a.0, &b.0, R::add)
    }

    #[inline(never)]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.zip_with(&a.0, &b.0, R::sub)
    }

    #[inline(never)]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        if let Some(product) = self.fused([a, b, &self.zero()]) {
            return product;
        }
        let (base, a, b) = (self.base(), &a.0[..], &b.0[..]);
        if a.len().min(b.len()) >= FAST_PRODUCT_FROM {
            let product =
                product::mul(base, &slices::canonical(base, a), &slices::canonical(base, b));
            return self.collect(product.into_iter());
        }
        let mut product = SmallVec::<[_; 2 * INLINE_DEGREE]>::new();
        product.resize((a.len() + b.len()).saturating_sub(1), base.zero());
        for (i, a) in a.iter().enumerate() {
            for (sum, b) in product[i..].iter_mut().zip(b) {
                *sum = base.add(sum, &base.mul(a, b));
            }
        }
        let len = self.reduce(&mut product);
        ExtensionElem(product.into_iter().take(len).collect())
    }

    /// Finds the inverse of every unit, if the base ring does: in O(d²) operations at degree d
    /// over a field, and at most O(d⁴) over any other ring.
    #[inline(never)]
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        return_in_bits!(self, |bits| bits.inv(a));
        inverse::inverse(self, &self.canonical(a.clone()))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        let a = if a.0.len() > self.degree() { &self.canonical(a.clone()) } else { a };
        a.0.iter().all(|c| self.base().is_zero(c))
    }

    #[inline(never)]
    fn int(&self, n: i64) -> Self::Elem {
        self.element([self.base().int(n)])
    }

    #[inline(never)]
    fn big_int(&self, n: &BigInt) -> Self::Elem {
        self.element([self.base().big_int(n)])
    }

    fn canonical(&self, mut a: Self::Elem) -> Self::Elem {
        let base = self.base();
        a.0.iter_mut().for_each(|c| *c = base.canonical(std::mem::replace(c, base.zero())));
        let len = self.reduce(&mut a.0);
        a.0.truncate(len);
        a
    }

    #[inline(never)]
    fn random(&self, words: &mut dyn FnMut() -> u64) -> Self::Elem {
        self.collect((0..self.degree()).map(|_| self.base().random(words)))
    }

    fn hash(&self, a: &Self::Elem) -> u64 {
        hash_words(a.0.iter().map(|c| self.base().hash(c)))
    }

    #[inline(never)]
    fn format(&self, a: &Self::Elem) -> String {
        if self.is_packed {
            return self.pack(a).to_string();
        }
        fmt::from_fn(|f| write_sum(f, self.base(), &a.0, &[a.0.len()], &[self.name()])).to_string()
    }

    /// Decided at the first call, and exactly over a finite base ring. Over Q it is true if h
    /// stays irreducible modulo some small prime. That misses a few fields, such as that of
    /// t⁴ + 1, whose [`inv`](Ring::inv) works all the same.
    #[inline(never)]
    fn is_field(&self) -> bool {
        return_in_bits!(self, |bits| bits.field.is_field());
        *self.shared.is_field.get_or_init(|| irreducible::is_field(self))
    }

    fn characteristic(&self) -> Option<BigUint> {
        self.base().characteristic()
    }

    fn order(&self) -> Option<BigUint> {
        Some(self.base().order()?.pow(self.degree().try_into().ok()?))
    }

    fn model(&self) -> impl Model<Self> {
        OverBase(self.base().model())
    }

    fn bulk(&self) -> impl Bulk<Self> {
        ExtensionBulk(self)
    }
}

/// Rings with the same base ring and the same h are equal.
impl<R: Ring> PartialEq for Extension<R> {
    #[inline(never)]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared) || self.modulus() == other.modulus()
    }
}

impl<R: Ring> fmt::Debug for Extension<R> {
    #[inline(never)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let h = self.modulus().display(self.name()).to_string();
        write!(f, "Extension({:?}, {h})", self.base())
    }
}
