//! The built-in rings as models, of themselves and of other rings.

use std::any::Any;

use super::{
    maps::Maps,
    visitor::{Model, Sealed, Visitor},
};
use crate::{
    BigZn, BinaryField, Complex64, Complexes, Extension, Integers, Member, Numbers, Poly,
    Rationals, Reals, Result, Ring, Zn,
    rings::{
        binary::LongBinary,
        extension::{
            RawExtension,
            binary::{Image, Packed},
        },
    },
};

/// A ring that can be a model: [`Zn`], [`BigZn`], [`Integers`], [`Rationals`], an [`Extension`] of
/// one of these, [`BinaryField`], [`Reals`] or [`Complexes`].
pub trait Builtin: Ring + Sealed {
    /// Calls the method of `visitor` for this type.
    #[doc(hidden)]
    fn offer<R: Ring, V: Visitor<R>>(maps: Maps<R, Self>, visitor: V) -> V::Output;

    /// Elements on which a declaration is tried. Their sums and products do not round.
    #[doc(hidden)]
    fn probes(&self) -> Vec<Self::Elem> {
        self.random_elements(3, 0)
    }
}

macro_rules! builtin {
    ($ring:ty, |$maps:ident| $method:ident($model:expr) $(, probes: $probes:expr)?) => {
        impl Sealed for $ring {}

        impl Builtin for $ring {
            fn offer<R: Ring, V: Visitor<R>>($maps: Maps<R, Self>, visitor: V) -> V::Output {
                visitor.$method($model)
            }

            $(fn probes(&self) -> Vec<Self::Elem> {
                $probes.to_vec()
            })?
        }
    };
}

builtin!(Zn, |maps| words(maps));
builtin!(BigZn, |maps| limbs(maps));
builtin!(BinaryField, |maps| binary(maps));
builtin!(Reals, |maps| reals(maps), probes: [0.75, -2.5]);
builtin!(Complexes, |maps| complexes(maps), probes: [Complex64::I, Complex64::new(0.75, -2.5)]);
builtin!(Integers, |maps| numbers(as_numbers(maps)));
builtin!(Rationals, |maps| numbers(as_numbers(maps)));
builtin!(Extension<BigZn>, |maps| numbers(extension_as_numbers(maps)));
builtin!(Extension<Integers>, |maps| numbers(extension_as_numbers(maps)));
builtin!(Extension<Rationals>, |maps| numbers(extension_as_numbers(maps)));

impl Sealed for Extension<Zn> {}

impl Builtin for Extension<Zn> {
    fn offer<R: Ring, V: Visitor<R>>(maps: Maps<R, Self>, visitor: V) -> V::Output {
        let ring = maps.model().clone();
        match ring.image() {
            Some(Image::Short(field)) => {
                visitor.binary(compose(maps, in_bits(&ring, field.with_variable(ring.variable()))))
            }
            Some(Image::Long(field)) => visitor.numbers(compose(maps, in_long_bits(&ring, field))),
            None => visitor.word_extension(maps),
        }
    }
}

/// The maps onto the image of `ring` with a bit for each coefficient, which is this `model`.
fn in_bits<R: Ring, M: Ring<Elem: Packed>>(ring: &Extension<R>, model: M) -> Maps<Extension<R>, M> {
    let (forth, back) = (ring.clone(), ring.clone());
    Maps::new(model, move |a| forth.to_bits(a), move |bits| back.with_bits(bits))
}

fn in_long_bits<R: Ring>(ring: &Extension<R>, image: &LongBinary) -> Maps<Extension<R>, Numbers> {
    as_numbers(in_bits(ring, image.with_variable(ring.variable())))
}

fn as_numbers<R: Ring, M: Member>(maps: Maps<R, M>) -> Maps<R, Numbers> {
    let model = maps.model().numbers();
    maps.then(model, M::wrap, M::unwrap)
}

fn extension_as_numbers<R: Ring, M: Member>(maps: Maps<R, Extension<M>>) -> Maps<R, Numbers> {
    let outer = over_numbers(maps.model(), maps.model().base().inclusion());
    compose(maps, outer)
}

fn compose<R: Ring, M: Ring, N: Ring>(maps: Maps<R, M>, outer: Maps<M, N>) -> Maps<R, N> {
    let (same, inner) = (outer.clone(), maps.clone());
    let (model, there) = (outer.model().clone(), move |a: &_| outer.image(&maps.image(a)));
    Maps::new(model, there, move |a| inner.preimage(same.preimage(a)))
}

/// The model of a built-in ring that is no extension.
pub(crate) struct Itself;

impl Sealed for Itself {}

macro_rules! itself {
    ($($ring:ty: |$name:ident| $method:ident($maps:expr);)+) => {$(
        impl Model<$ring> for Itself {
            fn accept<V: Visitor<$ring>>(self, $name: &$ring, visitor: V) -> Result<V::Output> {
                Ok(visitor.$method($maps))
            }
        }
    )+};
}

itself! {
    Zn: |ring| words(Maps::identity(ring));
    BinaryField: |ring| binary(Maps::identity(ring));
    Reals: |ring| reals(Maps::identity(ring));
    Complexes: |ring| complexes(Maps::identity(ring));
    Numbers: |ring| numbers(Maps::identity(ring));
    Integers: |ring| numbers(ring.inclusion());
    Rationals: |ring| numbers(ring.inclusion());
}

/// Other numbers of limbs were chosen for their speed, which the default would lose.
impl<const LIMBS: usize> Model<BigZn<LIMBS>> for Itself {
    fn accept<V: Visitor<BigZn<LIMBS>>>(
        self,
        ring: &BigZn<LIMBS>,
        visitor: V,
    ) -> Result<V::Output> {
        Ok(if const { LIMBS == 4 } {
            visitor.limbs(identity_onto(ring).expect("the default has four limbs"))
        } else {
            visitor.other()
        })
    }
}

/// The identity, if `R` is the type `M`. Rust has no other way to say so of one instance of a
/// generic type.
fn identity_onto<R: Ring, M: Ring>(ring: &R) -> Option<Maps<R, M>> {
    (&Maps::identity(ring) as &dyn Any).downcast_ref().cloned()
}

/// The model of an extension, given that of its base ring.
pub(crate) struct OverBase<M>(pub(crate) M);

impl<M> Sealed for OverBase<M> {}

impl<R: Ring, M: Model<R>> Model<Extension<R>> for OverBase<M> {
    fn accept<V: Visitor<Extension<R>>>(
        self,
        ring: &Extension<R>,
        visitor: V,
    ) -> Result<V::Output> {
        self.0.accept(ring.base(), Extend { ring, visitor })
    }

    fn check(self, ring: &Extension<R>) -> Result<()> {
        self.0.check(ring.base())
    }
}

/// Takes the model of a base ring, and hands that of the extension to `visitor`.
struct Extend<'a, R: Ring, V> {
    ring: &'a Extension<R>,
    visitor: V,
}

impl<R: Ring, V: Visitor<Extension<R>>> Visitor<R> for Extend<'_, R, V> {
    type Output = V::Output;

    fn other(self) -> V::Output {
        self.visitor.other()
    }

    fn words(self, base: Maps<R, Zn>) -> V::Output {
        let Self { ring, visitor } = self;
        match ring.image() {
            Some(Image::Short(field)) => {
                return visitor.binary(in_bits(ring, field.with_variable(ring.variable())));
            }
            Some(Image::Long(field)) => return visitor.numbers(in_long_bits(ring, field)),
            None => {}
        }
        visitor.word_extension(identity_onto(ring).unwrap_or_else(|| {
            let model = ring.images().over_words.get_or_init(|| image(ring, &base));
            by_coefficients(ring, model, base)
        }))
    }

    fn limbs(self, base: Maps<R, BigZn>) -> V::Output {
        self.numbers(as_numbers(base))
    }

    fn numbers(self, base: Maps<R, Numbers>) -> V::Output {
        self.visitor.numbers(over_numbers(self.ring, base))
    }
}

fn over_numbers<R: Ring>(
    ring: &Extension<R>,
    base: Maps<R, Numbers>,
) -> Maps<Extension<R>, Numbers> {
    let model = ring.images().over_numbers.get_or_init(|| image(ring, &base));
    as_numbers(by_coefficients(ring, model, base))
}

/// The extension of the model of the base ring by the image of h.
fn image<R: Ring, M: Ring>(ring: &Extension<R>, base: &Maps<R, M>) -> Extension<M> {
    let h = Poly::from_canonical(base.model(), base.to_model(ring.modulus().coeffs()).into_owned());
    Extension::new(&h).expect("an isomorphism keeps h monic")
}

fn by_coefficients<R: Ring, M: Ring>(
    ring: &Extension<R>,
    model: &Extension<M>,
    base: Maps<R, M>,
) -> Maps<Extension<R>, Extension<M>> {
    let model = model.with_name(ring.name());
    let (forth, back) =
        ((ring.clone(), model.clone(), base.clone()), (ring.clone(), model.clone()));
    Maps::new(
        model,
        move |a| forth.1.element(forth.2.to_model(forth.0.coeffs(a)).into_owned()),
        move |a| back.0.collect(base.to_ring(back.1.coeffs(&a).to_vec()).into_iter()),
    )
}
