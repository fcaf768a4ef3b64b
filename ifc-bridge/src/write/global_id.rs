//! GlobalIds that depend on nothing but the input.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use crate::entity::Ifc;

const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

type Digits = [u8; 22];

pub(super) struct GlobalIds {
    /// Sorted.
    of_file: Vec<Digits>,
    given: FxHashSet<Digits>,
}

impl GlobalIds {
    pub(super) fn new(ifc: &Ifc) -> Self {
        let first_text = |source: &[u8]| source.split(|&byte| byte == b'\'').nth(1)?.try_into().ok();
        let mut of_file: Vec<Digits> =
            ifc.instances("IfcRoot").par_iter().filter_map(|it| first_text(it.source())).collect();
        of_file.par_sort_unstable();
        Self { of_file, given: FxHashSet::default() }
    }

    /// The same for the same seed, unless that one is taken.
    pub(super) fn fresh(&mut self, seed: &str) -> String {
        let mut hash = Sha256::digest(seed);
        loop {
            let bits = hash[..16].iter().fold(0_u128, |bits, &byte| bits << 8 | u128::from(byte));
            // The version and variant of a UUID with a layout of its maker's own (RFC 9562, version 8).
            let bits = bits & !(0xF << 76 | 0b11 << 62) | 8 << 76 | 0b10 << 62;
            let digits: Digits = std::array::from_fn(|at| ALPHABET[(bits >> (6 * (21 - at)) & 63) as usize]);
            if self.of_file.binary_search(&digits).is_err() && self.given.insert(digits) {
                return digits.into_iter().map(char::from).collect();
            }
            hash = Sha256::digest(hash);
        }
    }
}
