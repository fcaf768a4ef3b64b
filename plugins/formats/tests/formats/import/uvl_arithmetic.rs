//! Arithmetic on the attributes of UVL features.

use mortise_model::Number;

use super::{assert_survives_step, selections, uvl};

const TREE: &str = "features
 R {base 1}
  optional
   A {n 2.5, flag, box {n 7}}
    optional
     B {n -4, flag false}
   C {n 6}
constraints\n ";

fn with(constraint: &str) -> Vec<String> {
    let family = uvl(&format!("{TREE}{constraint}"));
    assert_survives_step(&family);
    selections(&family)
}

#[test]
fn an_attribute_of_a_feature_that_is_not_selected_is_zero() {
    assert_eq!(with("A.n + C.n == 6"), ["C"]);
    assert_eq!(with("A.box.n-7 == 0 & !C.n > 0"), ["A", "A B"]);
    assert_eq!(with("A.flag & !B.flag & C"), ["A B C", "A C"]);
}

#[test]
fn sums_and_averages_are_over_the_selected_features_that_have_the_attribute() {
    assert_eq!(with("sum(n) == 4.5"), ["A B C"]);
    assert_eq!(with("avg(n) == 4.25"), ["A C"]);
    assert_eq!(with("avg(n) == 0"), [""]);
    assert_eq!(with("sum(A, n) == -1.5"), ["A B", "A B C"]);
    assert_eq!(with("avg(n, A) == -0.75"), ["A B", "A B C"]);
}

#[test]
fn products_bind_tighter_than_sums_and_both_group_to_the_left() {
    assert_eq!(with("C.n - 2 - 1 + 2 * 3 == 9 & C.n / 4 / 3 == 0.5 & !A"), ["C"]);
    assert_eq!(with("floor(A.n) == 2 & ceil(A.n) == 3 & floor(B.n / 3) == -2"), ["A B", "A B C"]);
}

#[test]
fn a_comparison_that_divides_by_zero_is_false() {
    assert_eq!(with("R.base / B.n < 0"), ["A B", "A B C"]);
    assert_eq!(with("R.base / C.n != 1"), ["A B C", "A C", "C"]);
    assert_eq!(with("C => 3 / (C.n * A.n) == 0.2"), ["", "A", "A B", "A B C", "A C"]);
}

/// The variants of `TREE`.
const SELECTIONS: [&str; 6] = ["", "A", "A B", "A B C", "A C", "C"];

/// A term, and its value in each of `SELECTIONS`.
fn random_term(random: &mut fastrand::Rng, depth: usize, may_divide: bool) -> (String, [Option<Number>; 6]) {
    if depth == 0 {
        let leaves = [("A.n", "A", "2.5"), ("B.n", "B", "-4"), ("C.n", "C", "6"), ("0.3", "", "0.3"), ("-2", "", "-2")];
        let (text, owner, value) = random.choice(leaves).unwrap();
        return (
            text.into(),
            SELECTIONS.map(|selected| Number::parse(if selected.contains(owner) { value } else { "0" })),
        );
    }
    let sign = random.choice(&["+", "-", "*", "/", "/"][..if may_divide { 5 } else { 3 }]).unwrap();
    let right_depth = random.usize(..depth);
    let (left, a) = random_term(random, depth - 1, may_divide);
    let (right, b) = random_term(random, right_depth, may_divide && *sign != "/");
    let operation = match *sign {
        "+" => Number::plus,
        "-" => Number::minus,
        "*" => Number::times,
        _ => Number::over,
    };
    (format!("({left} {sign} {right})"), std::array::from_fn(|at| operation(a[at]?, b[at]?)))
}

#[test]
fn random_terms_have_their_exact_values() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let (term, values) = random_term(&mut random, 3, true);
        let wanted = values[random.usize(..6)].unwrap_or(Number::ZERO);
        let expected = SELECTIONS.into_iter().zip(values).filter(|(_, value)| *value == Some(wanted));
        let constraint = format!("{term} == {} / {}", wanted.numerator(), wanted.denominator());
        assert_eq!(with(&constraint), expected.map(|(selected, _)| selected).collect::<Vec<_>>(), "{constraint}");
    }
}
