use aop_core::prelude::*;

#[advisable]
trait Constant {
    const LIMIT: u8;
}

#[advisable]
trait Lending {
    type Item<'a>;
}

#[advisable]
trait SizedType {
    type Builder
    where
        Self: Sized;
}

macro_rules! getter {
    () => {
        fn get(&self) -> u8;
    };
}

#[advisable]
trait Written {
    getter!();
}

fn main() {}
