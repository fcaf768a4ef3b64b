//! GlobalIds that depend on nothing but the input.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use crate::file::entity::Ifc;

const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

type Digits = [u8; 22];

/// Those that are taken, of the ones that we could give.
pub(crate) struct GlobalIds(FxHashSet<Digits>);

impl GlobalIds {
    pub(crate) fn new(ifc: &Ifc) -> Self {
        let first_text = |source: &[u8]| {
            let (digits, rest) = source.splitn(2, |&byte| matches!(byte, b'\'' | b';')).nth(1)?.split_first_chunk()?;
            rest.starts_with(b"'").then_some(*digits)
        };
        // The tenth digit begins with the two lowest bits of the version.
        let could_be_ours = |digits: &Digits| ALPHABET[..16].contains(&digits[9]);
        Self(ifc.rooted().filter_map(|it| first_text(it.source_onwards())).filter(could_be_ours).collect())
    }

    /// The same for the same seed, unless that one is taken.
    pub(crate) fn fresh(&mut self, seed: &str) -> String {
        let mut hash = Sha256::digest(seed);
        loop {
            let digits = digits(&hash);
            if self.0.insert(digits) {
                return digits.into_iter().map(char::from).collect();
            }
            hash = Sha256::digest(hash);
        }
    }
}

/// The same for the same seed, whatever else is in the file.
pub(crate) fn global_id(seed: &str) -> String {
    digits(&Sha256::digest(seed)).into_iter().map(char::from).collect()
}

fn digits(hash: &[u8]) -> Digits {
    let bits = hash[..16].iter().fold(0_u128, |bits, &byte| bits << 8 | u128::from(byte));
    // The version and variant of a UUID with a layout of its maker's own (RFC 9562, version 8).
    let bits = bits & !(0xF << 76 | 0b11 << 62) | 8 << 76 | 0b10 << 62;
    std::array::from_fn(|at| ALPHABET[(bits >> (6 * (21 - at)) & 63) as usize])
}
