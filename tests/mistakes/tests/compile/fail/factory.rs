use aop_core::prelude::*;

#[advisable]
trait Greeter {}

impl Greeter for u8 {}

#[aspect]
struct NoImpl;

fn mistakes() {
    let _ = ProxyFactory::new('a').build::<dyn Greeter>();
    let _ = ProxyFactory::new(1_u8).aspect(NoImpl);
}

fn main() {}
