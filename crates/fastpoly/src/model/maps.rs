//! The maps between a ring and its model.

use std::{borrow::Cow, fmt, sync::Arc};

use crate::{MPoly, Ring};

/// A ring `M`, with an isomorphism from the ring `R` onto it.
pub struct Maps<R: Ring, M: Ring> {
    model: M,
    convert: Arc<dyn Convert<R, M>>,
}

/// The maps on whole slices, so that one dynamic call serves many elements.
trait Convert<R: Ring, M: Ring>: Send + Sync {
    fn elements<'a>(&self, elements: &'a [R::Elem]) -> Cow<'a, [M::Elem]>;

    fn poly<'a>(&self, model: &M, p: Cow<'a, MPoly<R>>) -> Cow<'a, MPoly<M>>;

    fn back(&self, images: Vec<M::Elem>) -> Vec<R::Elem>;
}

/// Copies nothing.
struct Identity;

impl<R: Ring> Convert<R, R> for Identity {
    fn elements<'a>(&self, elements: &'a [R::Elem]) -> Cow<'a, [R::Elem]> {
        elements.into()
    }

    fn poly<'a>(&self, _: &R, p: Cow<'a, MPoly<R>>) -> Cow<'a, MPoly<R>> {
        p
    }

    fn back(&self, images: Vec<R::Elem>) -> Vec<R::Elem> {
        images
    }
}

/// The maps there and back on single elements.
struct Each<F, G>(F, G);

impl<R: Ring, M: Ring, F, G> Convert<R, M> for Each<F, G>
where
    F: Fn(&R::Elem) -> M::Elem + Send + Sync,
    G: Fn(M::Elem) -> R::Elem + Send + Sync,
{
    fn elements<'a>(&self, elements: &'a [R::Elem]) -> Cow<'a, [M::Elem]> {
        elements.iter().map(&self.0).collect()
    }

    fn poly<'a>(&self, model: &M, p: Cow<'a, MPoly<R>>) -> Cow<'a, MPoly<M>> {
        let coeffs = Convert::<R, M>::elements(self, p.coeffs()).into_owned();
        Cow::Owned(MPoly::from_canonical(model, p.shape(), coeffs))
    }

    fn back(&self, images: Vec<M::Elem>) -> Vec<R::Elem> {
        images.into_iter().map(&self.1).collect()
    }
}

impl<R: Ring> Maps<R, R> {
    /// The ring as its own model.
    pub fn identity(ring: &R) -> Self {
        Self { model: ring.clone(), convert: Arc::new(Identity) }
    }
}

impl<R: Ring, M: Ring> Maps<R, M> {
    /// The maps must take normal forms to normal forms.
    pub fn new(
        model: M,
        there: impl Fn(&R::Elem) -> M::Elem + Send + Sync + 'static,
        back: impl Fn(M::Elem) -> R::Elem + Send + Sync + 'static,
    ) -> Self {
        Self { model, convert: Arc::new(Each(there, back)) }
    }

    /// The ring `M`.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// The images of `elements`.
    pub fn to_model<'a>(&self, elements: &'a [R::Elem]) -> Cow<'a, [M::Elem]> {
        self.convert.elements(elements)
    }

    /// The image of `p`.
    pub fn poly_to_model<'a>(&self, p: Cow<'a, MPoly<R>>) -> Cow<'a, MPoly<M>> {
        self.convert.poly(&self.model, p)
    }

    /// The elements with these `images`.
    pub fn to_ring(&self, images: Vec<M::Elem>) -> Vec<R::Elem> {
        self.convert.back(images)
    }

    /// The polynomial over `ring` with the image `p`.
    pub fn poly_to_ring(&self, ring: &R, p: MPoly<M>) -> MPoly<R> {
        let shape = p.shape().to_vec();
        MPoly::from_canonical(ring, &shape, self.to_ring(p.into_coeffs()))
    }

    /// The image of `a`.
    pub fn image(&self, a: &R::Elem) -> M::Elem {
        self.to_model(std::slice::from_ref(a)).into_owned().swap_remove(0)
    }

    /// The element with this `image`.
    pub fn preimage(&self, image: M::Elem) -> R::Elem {
        self.to_ring(vec![image]).swap_remove(0)
    }

    /// These maps, followed by those from `M` to another `model`.
    pub(crate) fn then<N: Ring>(
        self,
        model: N,
        there: fn(M::Elem) -> N::Elem,
        back: fn(N::Elem) -> M::Elem,
    ) -> Maps<R, N> {
        let same = self.clone();
        Maps::new(model, move |a| there(self.image(a)), move |a| same.preimage(back(a)))
    }
}

impl<R: Ring, M: Ring> Clone for Maps<R, M> {
    fn clone(&self) -> Self {
        Self { model: self.model.clone(), convert: self.convert.clone() }
    }
}

impl<R: Ring, M: Ring> fmt::Debug for Maps<R, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Maps").field(&self.model).finish()
    }
}
