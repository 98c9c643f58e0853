use aop_core::prelude::*;

#[component(primry)]
struct UnknownKey;

#[service("named")]
struct BareName;

#[component(name = "a", name = "b")]
struct Twice;

#[component(lazy = true)]
struct FlagWithValue;

#[component(scope)]
struct NoValue;

#[component(name = 7)]
struct NotText;

#[component(name = "")]
struct Empty;

#[component(having_value = "on")]
struct NoProperty;

#[component(name = "a", overrides = "b")]
struct NamedOverride;

#[configuration(import = Twice)]
struct BadImport;

#[component(lazy)]
impl Twice {}

fn main() {}
