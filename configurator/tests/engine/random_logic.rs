//! Seeded random families of two shapes that the others lack: many flags, and ranges of over a hundred values.

use fastrand::Rng;
use mortise_model::Family;

pub(crate) fn random_logic(seed: u64) -> (Family, String) {
    let rng = &mut Rng::with_seed(seed);
    let body = if seed.is_multiple_of(4) { ranges(rng) } else { flags(rng) };
    (crate::family(&body), body)
}

fn flags(rng: &mut Rng) -> String {
    let mut source = "attribute x : any of { f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10 }\n".to_owned();
    for _ in 0..rng.u8(3..9) {
        let count = rng.usize(2..7);
        let flags: Vec<_> =
            (0..count).map(|_| format!("{}x.f{}", if rng.u8(..3) == 0 { "not " } else { "" }, rng.u8(..11))).collect();
        source += &match rng.u8(..5) {
            0 => format!("rule count({}) <= {}\n", flags.join(", "), rng.usize(1..count)),
            1 => format!("rule {} => count({}) == {}\n", flags[0], flags[1..].join(", "), rng.usize(..count)),
            2 => format!("rule {} <=> {}\n", flags[0], flags[1..].join(" and ")),
            _ => format!("rule {}\n", flags.join(" or ")),
        };
    }
    source
}

fn ranges(rng: &mut Rng) -> String {
    let mut source = "attribute w : 1..103 \n attribute heavy : bool \n attribute h : 10..111 \n".to_owned();
    for _ in 0..rng.u8(1..4) {
        let condition = match rng.u8(..5) {
            0 => format!("w * h <= {}", rng.u32(500..9000)),
            1 => format!("2 * w + 3 * h >= {}", rng.u32(100..400)),
            2 => format!("(w in 20..{} xor h > {})", rng.u32(21..90), rng.u32(10..111)),
            3 => format!("floor(h / w) == {}", rng.u32(..4)),
            _ => format!("max(w, h) * (if heavy then 3 else 2) < {}", rng.u32(100..300)),
        };
        source += &format!("rule {}{condition}\n", ["", "heavy => ", "heavy or "][rng.usize(..3)]);
    }
    source + ["", "minimize w * h", "maximize w - h"][rng.usize(..3)]
}
