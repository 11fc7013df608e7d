//! Writes `www/model/generated.ts` when asked to, and otherwise checks that it is current.

use std::any::TypeId;
use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::json;
use ts_rs::{Config, TS, TypeVisitor};

use super::{Array, Context, Result};
use crate::experiment::{Edit, words};
use crate::inspect::{Matrix, Reach};
use crate::problem::{NAMED_MATERIALS, NamedMaterial};
use crate::scene::{Pick, Projection};
use crate::solver::{Setting, Settings};

const PATH: &str = "www/model/generated.ts";
const HEAD: &str = "\
// Written by `cargo xtask types` from the Rust definitions. Change those, not this file.

export type Vec3 = readonly [number, number, number];
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
";

macro_rules! typed_arrays {
    ($($number:ty => $name:literal),*) => {$(
        impl TS for Array<$number> {
            type WithoutGenerics = Self;
            type OptionInnerType = Self;

            fn name(_: &Config) -> String {
                $name.into()
            }

            fn inline(_: &Config) -> String {
                $name.into()
            }
        }
    )*};
}

typed_arrays!(
    f64 => "Float64Array", i32 => "Int32Array", u32 => "Uint32Array", u16 => "Uint16Array",
    u8 => "Uint8Array<ArrayBuffer>"
);

pub struct Declarations {
    config: Config,
    /// By their name in TypeScript.
    types: BTreeMap<String, (TypeId, String)>,
    requests: String,
}

impl Declarations {
    pub fn add_request<A, R>(&mut self, name: &str, _: impl Fn(&mut Context, A) -> Result<R>)
    where
        A: TS + 'static,
        R: TS + 'static,
    {
        let (argument, reply) = (A::name(&self.config), R::name(&self.config));
        self.requests += &format!("  {name}: {{ argument: {argument}, reply: {reply} }},\n");
        self.visit::<A>();
        self.visit::<R>();
    }
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        // Only the types that derive `TS` have a path, and only they need a declaration.
        if T::output_path().is_none() {
            return;
        }
        let (name, id) = (T::ident(&self.config), TypeId::of::<T::WithoutGenerics>());
        let text = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
        match self.types.insert(name.clone(), (id, text)) {
            Some((other, _)) => assert_eq!(other, id, "two types are called {name}: rename one"),
            None => T::visit_dependencies(self),
        }
    }
}

/// Makes every field, array and tuple read-only, since the page shares values between undo steps.
fn read_only(text: &str) -> String {
    let mut done = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = match first {
            '/' if rest.starts_with("/**") => rest.find("*/").expect("the comment ends") + 2,
            '"' => rest[1..].find('"').expect("the string ends") + 2,
            _ => word.max(first.len_utf8()),
        };
        let (token, after) = rest.split_at(length);
        let is_key = (word > 0 || first == '"') && after.trim_start_matches('?').starts_with(':');
        done += match token {
            "Array" => "Readonly",
            _ if token == "[" || is_key => "readonly ",
            _ => "",
        };
        done += token;
        rest = after;
    }
    done.lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

fn constant(declaration: &str, value: impl Serialize) -> String {
    let value = serde_json::to_string_pretty(&value).expect("every key is a string");
    format!("\nexport const {declaration} = {value};\n")
}

fn generated() -> String {
    let config = Config::new().with_large_int("number");
    let mut all = Declarations { config, types: BTreeMap::new(), requests: String::new() };
    super::declare_requests(&mut all);
    all.visit::<(Edit, Setting, Pick, Projection, NamedMaterial)>();
    let types: Vec<_> = all.types.values().map(|(_, text)| &text[..]).collect();
    let types = format!("\nexport type Requests = {{\n{}}};\n\n{}", all.requests, types.join("\n"));
    let kinds = json!({
        "missed": Reach::MISSED, "doubled": Reach::DOUBLED, "near": Reach::NEAR,
        "split": Reach::SPLIT, "far": Reach::FAR, "apart": Reach::APART,
    });
    let bits = json!({
        "kind": Matrix::KIND, "edge": Matrix::EDGE, "isNew": Matrix::NEW, "unsafe": Matrix::UNSAFE,
    });
    [
        HEAD.to_owned(),
        read_only(&types),
        constant("SETTINGS: readonly Setting[]", Settings::ALL),
        constant("PROBLEM_WORDS: readonly string[]", words::problem_keys().collect::<Vec<_>>()),
        constant("NAMED_MATERIALS: readonly NamedMaterial[]", NAMED_MATERIALS),
        constant("KIND", kinds),
        constant("PIXEL", bits),
    ]
    .concat()
}

#[test]
fn generated_types_are_current() {
    if std::env::var_os("TETRAPOLE_WRITE_TYPES").is_some() {
        std::fs::write(PATH, generated()).unwrap();
    }
    let is_current = std::fs::read_to_string(PATH).is_ok_and(|text| text == generated());
    assert!(is_current, "{PATH} is out of date: run `cargo xtask types`");
}
