//! Matrix products over rings and polynomial rings.
