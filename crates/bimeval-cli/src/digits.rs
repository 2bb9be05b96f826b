//! Decimal digits, eight at a time.

const POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The number that `text` starts with, and its length. `None` if there is no digit, if the number
/// needs more than a word, or if the end of `text` is too near to read whole words.
#[inline(always)]
pub fn leading_word(text: &[u8]) -> Option<(u64, usize)> {
    let (high, len) = up_to_eight(text)?;
    if len < 8 {
        return (len > 0).then_some((high, len));
    }
    let (middle, len) = up_to_eight(&text[8..])?;
    let value = high * POWERS_OF_TEN[len] + middle;
    if len < 8 {
        return Some((value, 8 + len));
    }
    let (low, len) = up_to_eight(&text[16..])?;
    let value = value.checked_mul(POWERS_OF_TEN[len])?.checked_add(low)?;
    (len < 8).then_some((value, 16 + len))
}

/// The value and the count of the leading digits among eight bytes.
#[inline(always)]
fn up_to_eight(text: &[u8]) -> Option<(u64, usize)> {
    let bytes = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    // A carry only leaves a byte that is no digit, so it cannot hide the first such byte.
    let above_nine = (bytes.wrapping_add(EACH_BYTE * (0x80 - 10)) | bytes) & (EACH_BYTE * 0x80);
    let len = above_nine.trailing_zeros() / 8;
    let digits = bytes.unbounded_shl(64 - 8 * len);
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(1 + (10_000 << 32)) >> 32, len as usize))
}
