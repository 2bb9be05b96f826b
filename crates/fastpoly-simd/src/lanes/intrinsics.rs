//! What all lanes on intrinsics share: proof of the instructions, and unaligned access.

/// Calls intrinsics of the instruction set whose proof `$cpu` is.
macro_rules! proven {
    ($cpu:expr, $intrinsics:expr) => {{
        let _: &dyn $crate::lanes::intrinsics::Proof = &$cpu;
        // SAFETY: a `Proof` exists only once the processor has reported its features, and each use
        // calls only intrinsics of those features. None of them takes a pointer.
        unsafe { $intrinsics }
    }};
}

/// A value that exists only if the processor has certain features.
pub(super) trait Proof {}

/// Calls the macro `$then` with the features that a proof stands for, in front of its arguments. So
/// what is detected and what is enabled come from one list.
#[macro_export]
#[doc(hidden)]
macro_rules! with_features {
    ($($then:ident)::+! { Avx2 $($rest:tt)* }) => { $($then)::+! { ["avx2", "fma"] Avx2 $($rest)* } };
    ($($then:ident)::+! { Avx512 $($rest:tt)* }) => {
        $($then)::+! { ["avx512f", "avx512dq", "avx512vl", "avx2", "fma"] Avx512 $($rest)* }
    };
    ($($then:ident)::+! { Avx512Ifma $($rest:tt)* }) => {
        $($then)::+! { ["avx512ifma", "avx512f", "avx512dq", "avx512vl", "avx2", "fma"] Avx512Ifma $($rest)* }
    };
    ($($then:ident)::+! { Clmul128 $($rest:tt)* }) => { $($then)::+! { ["pclmulqdq", "avx2"] Clmul128 $($rest)* } };
    ($($then:ident)::+! { Clmul256 $($rest:tt)* }) => {
        $($then)::+! { ["vpclmulqdq", "pclmulqdq", "avx2"] Clmul256 $($rest)* }
    };
    ($($then:ident)::+! { Neon $($rest:tt)* }) => { $($then)::+! { ["neon"] Neon $($rest)* } };
    ($($then:ident)::+! { Pmull $($rest:tt)* }) => { $($then)::+! { ["aes", "neon"] Pmull $($rest)* } };
}

/// Defines a [`Proof`] of its features, which the architecture's `has_feature!` detects.
macro_rules! proof {
    ($(#[$doc:meta])* $name:ident) => {
        with_features! { proof! { $name $(#[$doc])* } }
    };
    ([$($feature:tt),+] $name:ident $(#[$doc:meta])*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        impl Proof for $name {}

        impl $name {
            /// The proof, if the processor has the features.
            #[inline]
            pub fn detect() -> Option<Self> {
                ($(has_feature!($feature))&&+).then_some(Self(()))
            }
        }
    };
}

/// Runs the closure `$work` compiled with the features of `$cpu`, which is a proof of the type `$name`.
///
/// The function that has them is defined where the macro is used. So a profile shows it under the name
/// of its kernel, as in `Channel::matmul::Avx2`.
#[macro_export]
#[doc(hidden)]
macro_rules! enter {
    ($name:ident, $cpu:expr, $work:expr $(,)?) => {
        $crate::with_features! { $crate::enter! { $name, $cpu, $work } }
    };
    ([$($feature:tt),+] $name:ident, $cpu:expr, $work:expr) => {{
        #[allow(non_snake_case)]
        $(#[target_feature(enable = $feature)])+
        fn $name<T>(_: $crate::unstable::proofs::$name, work: impl FnOnce() -> T) -> T {
            work()
        }
        let (cpu, work) = ($cpu, $crate::unstable::proofs::once($work));
        #[allow(unsafe_code)]
        // SAFETY: a proof comes only from `detect`, which has found each of these features.
        let result = unsafe { $name(cpu, work) };
        result
    }};
}

/// The bytes at the start of `words`, as one value.
#[inline(always)]
pub(super) fn read<T: bytemuck::Pod, W: bytemuck::Pod>(words: &[W]) -> T {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[..size_of::<T>() / size_of::<W>()]))
}

/// Writes `value` over the start of `words`.
#[inline(always)]
pub(super) fn write<T: bytemuck::Pod>(value: T, words: &mut [u64]) {
    words[..size_of::<T>() / 8].copy_from_slice(bytemuck::cast_slice(&[value]));
}
