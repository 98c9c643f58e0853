//! The shape of termcolor's `WriteColor`: `io::Write` as a supertrait.

use std::io;

use aop_core::prelude::*;

use crate::support::Calls;

struct Link<'a>(&'a str);

#[advisable]
trait Painter: io::Write {
    fn link(&mut self, link: &Link) -> io::Result<()> {
        write!(self, "<{}>", link.0)
    }
}

impl Painter for &mut Vec<u8> {}

#[test]
fn a_colour_writer_is_advised() {
    let (calls, mut screen) = (Calls::new(), Vec::new());
    let mut painter = calls.watch(&mut screen).build_box::<dyn Painter + '_>().unwrap();
    painter.write_all(b"see ").unwrap();
    painter.link(&Link("home")).unwrap();
    drop(painter);
    assert_eq!(screen, b"see <home>");
    assert_eq!(calls.names(), ["link"]);
}
