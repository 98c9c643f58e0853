//! The shape of aho-corasick's `Automaton`: an unsafe trait, sealed, with generic helpers.

use aop_core::prelude::*;

use crate::support::Calls;

mod private {
    #[aop_core::advisable]
    pub trait Sealed {}
    impl Sealed for u8 {}
}

struct Steps<'a, M>(&'a M);

#[advisable]
unsafe trait Machine: private::Sealed {
    fn step(&self, state: u8) -> u8;

    fn steps<'a>(&'a self) -> Result<Steps<'a, Self>, ()>
    where
        Self: Sized,
    {
        Ok(Steps(self))
    }
}

unsafe impl Machine for u8 {
    fn step(&self, state: u8) -> u8 {
        self + state
    }
}

pub fn an_automaton_is_advised() {
    let calls = Calls::new();
    let machine = calls.watch(2_u8).build::<dyn Machine>().unwrap();
    assert_eq!(machine.step(1), 3);
    assert_eq!(*2.steps().unwrap().0, 2);
    assert_eq!(calls.names(), ["step"]);
}
