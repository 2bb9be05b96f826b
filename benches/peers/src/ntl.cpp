// NTL's modular composition, callable from Rust. Coefficients are little-endian words.

#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

#include <chrono>

namespace {

NTL::ZZ number(const unsigned char *bytes, long width) { return NTL::ZZFromBytes(bytes, width); }

// Reads p, g and f, one after the other, and times only the composition and its preparation.
template <class Poly>
double compose(const unsigned char *inputs, long width, long len, unsigned char *result) {
    Poly polys[3];
    for (Poly &poly : polys) {
        poly.SetLength(len);
        for (long k = 0; k < len; ++k, inputs += width) {
            NTL::conv(poly[k], number(inputs, width));
        }
        poly.normalize();
    }
    Poly composition;
    const auto start = std::chrono::steady_clock::now();
    const typename Poly::modulus_type modulus(polys[2]);
    NTL::CompMod(composition, polys[0], polys[1], modulus);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    for (long k = 0; k < len; ++k, result += width) {
        NTL::BytesFromZZ(result, NTL::conv<NTL::ZZ>(NTL::rep(NTL::coeff(composition, k))), width);
    }
    return time.count();
}

// NTL transforms modulo the prime itself if it has this many factors of two in p - 1.
constexpr long OWN_TRANSFORM_BITS = 20;

bool is_word = false;

} // namespace

extern "C" void ntl_set_modulus(const unsigned char *bytes, long width) {
    const NTL::ZZ prime = number(bytes, width);
    is_word = NTL::NumBits(prime) <= NTL_SP_NBITS;
    if (!is_word) {
        NTL::ZZ_p::init(prime);
    } else if (NTL::NumTwos(prime - 1) >= OWN_TRANSFORM_BITS) {
        NTL::zz_p::UserFFTInit(NTL::conv<long>(prime));
    } else {
        NTL::zz_p::init(NTL::conv<long>(prime));
    }
}

extern "C" double ntl_compose(const unsigned char *inputs, long width, long len,
                              unsigned char *result) {
    return is_word ? compose<NTL::zz_pX>(inputs, width, len, result)
                   : compose<NTL::ZZ_pX>(inputs, width, len, result);
}
