//! The shape of rustls's `MessageDecrypter`: the result borrows from an owned argument.

use aop_core::prelude::*;

use crate::support::Calls;

struct Sealed<'a>(&'a mut [u8]);
struct Opened<'a>(&'a [u8]);

#[advisable]
trait Opener: Send + Sync {
    fn open<'a>(&mut self, message: Sealed<'a>, serial: u8) -> Result<Opened<'a>, String>;
}

struct Shift;

impl Opener for Shift {
    fn open<'a>(&mut self, message: Sealed<'a>, serial: u8) -> Result<Opened<'a>, String> {
        message.0[0] -= serial;
        Ok(Opened(message.0))
    }
}

#[test]
fn a_decrypter_is_advised() {
    let calls = Calls::new();
    let mut opener = calls.watch(Shift).build_box::<dyn Opener>().unwrap();
    assert_eq!(opener.open(Sealed(&mut [5]), 2).unwrap().0, [3]);
    assert_eq!(calls.names(), ["open"]);
}
