use aop_core::prelude::*;

#[aspect]
struct Forgetful;

#[aspect]
impl Forgetful {
    pub fn check(&self) {}
}

fn main() {}
