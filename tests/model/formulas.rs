use proptest::prelude::*;
use tetrapole::Vec3;
use tetrapole::magnetization::Formula;

use crate::support::seeded;

const POINT: Vec3 = Vec3::new(3.0, 4.0, -2.0);

fn value(expression: &str) -> f64 {
    Formula::parse(&format!("1, {expression}, 2")).unwrap().at([POINT].into_iter())[0].y
}

#[test]
fn precedence_is_that_of_mathematics() {
    for (expression, wanted) in [
        ("-x^2", -9.0),
        ("(-x)^2", 9.0),
        ("2^3^2", 512.0),
        ("2^-1*4", 2.0),
        ("2**-x**0", 0.5),
        ("x - y - z", 1.0),
        ("24/y/x", 2.0),
        ("1 + x*y", 13.0),
        ("x * -y + 1", -11.0),
        ("x + 1 >= y", 1.0),
        ("−2·x", -6.0),
        ("1e-1 + .5E+1", 5.1),
    ] {
        assert_eq!(value(expression), wanted, "{expression}");
    }
}

#[test]
fn commas_inside_calls_do_not_end_a_component() {
    assert_eq!(value("max(min(x, y), atan2(0, 1))"), 3.0);
    assert_eq!(value("if(z < 0, rho, sqrt(z))"), 5.0);
    assert_eq!(value("mod(z, 3) + cos(pi)"), 0.0);
    assert!(value("max(sqrt(z), 1)").is_nan());
}

#[test]
fn errors_point_at_the_characters_at_fault() {
    for (text, start, culprit, says) in [
        ("x, foo(y), z", 3, "foo", "unknown"),
        ("x, 2y, z", 4, "y", "operator"),
        ("x, sin(y, z", 6, "(", "never closed"),
        ("x, y), z", 4, ")", "three components"),
        ("x, y, z)", 7, ")", "closes nothing"),
        ("x, y", 4, "", "three components"),
        ("x, y, z, 1", 7, ",", "three components"),
        ("x, y, z +", 9, "", "ends"),
        ("x, * y, z", 3, "*", "belongs here"),
        ("atan2(x), y, z", 7, ")", "atan2(a, b)"),
        ("sin x, y, z", 0, "sin", "sin(a)"),
        ("1.2.3, y, z", 0, "1.2.3", "not a number"),
        ("π, 😀, z", 3, "😀", "no meaning"),
        ("0 < x < 1, 0, 0", 6, "<", "chain"),
    ] {
        let error = Formula::parse(text).unwrap_err();
        let units: Vec<u16> = text.encode_utf16().collect();
        let marked = String::from_utf16(&units[error.start..error.end]).unwrap();
        assert_eq!((error.start, &marked[..]), (start, culprit), "{text}: {error}");
        assert!(error.message.contains(says), "{text}: {error}");
    }
}

#[test]
fn length_and_nesting_are_limited() {
    let nested = format!("{}x{}, 0, 0", "(".repeat(900), ")".repeat(900));
    assert!(Formula::parse(&nested).unwrap_err().message.contains("nests"));
    assert!(Formula::parse(&"x+".repeat(2000)).unwrap_err().message.contains("2000 characters"));
}

/// A random expression with a bracket around every operation, and its value at `POINT`.
fn expression() -> impl Strategy<Value = (String, f64)> {
    let leaf = prop_oneof![
        (0.0..9.0).prop_map(|value: f64| (value.to_string(), value)),
        (0..3_usize).prop_map(|axis| (["x", "y", "z"][axis].to_owned(), POINT[axis])),
    ];
    leaf.prop_recursive(5, 40, 2, |inner| {
        (inner.clone(), inner, 0..5).prop_map(|((a, x), (b, y), operation)| match operation {
            0 => (format!("({a} + {b})"), x + y),
            1 => (format!("({a}-{b})"), x - y),
            2 => (format!("({a}*-{b})"), x * -y),
            3 => (format!("hypot({a}, {b})"), x.hypot(y)),
            _ => (format!("tanh({a})"), x.tanh()),
        })
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn random_expressions_have_their_value((text, wanted) in expression()) {
        prop_assert_eq!(value(&text), wanted);
    }

    #[test]
    fn any_text_gives_values_or_an_error_inside_it(
        text in "(x|1|2e|\\.|sin|if|min|[-+*/^<(),, ]|é|\\PC){0,14}"
    ) {
        match Formula::parse(&text) {
            Ok(formula) => prop_assert_eq!(formula.at([POINT].into_iter()).len(), 1),
            Err(error) => prop_assert!(error.end <= text.encode_utf16().count()),
        }
    }
}
