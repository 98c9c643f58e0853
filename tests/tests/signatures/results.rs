//! A `Result` is known by its type, not by its name.

use std::io;

use aop_core::prelude::*;

use crate::support::{Calls, Endings};

type Verdict = Result<u8, std::fmt::Error>;

mod exam {
    #[derive(Debug, PartialEq)]
    pub struct Result<T, E>(pub T, pub E);
}

#[derive(PartialEq)]
struct Silent;

#[advisable]
trait Source {
    fn io(&self, succeeds: bool) -> io::Result<u8> {
        if succeeds { Ok(1) } else { Err(io::Error::other("disk")) }
    }
    fn any(&self) -> anyhow::Result<u8> {
        anyhow::bail!("anything")
    }
    fn renamed(&self) -> Verdict {
        Err(std::fmt::Error)
    }
    fn namesake(&self) -> exam::Result<u8, u8> {
        exam::Result(1, 2)
    }
    fn silent(&self) -> Result<(), Silent> {
        Err(Silent)
    }
}

impl Source for () {}

fn source() -> (Box<dyn Source>, Calls) {
    let endings = Calls::new();
    (ProxyFactory::new(()).aspect(Endings(endings.clone())).build_box().unwrap(), endings)
}

#[test]
fn aliases_of_result_split_into_value_and_failure() {
    let (source, endings) = source();
    assert_eq!(source.io(true).unwrap(), 1);
    assert_eq!(source.io(false).unwrap_err().to_string(), "disk");
    assert_eq!(source.any().unwrap_err().to_string(), "anything");
    assert_eq!(source.renamed(), Err(std::fmt::Error));
    let renamed = format!("failure {}", std::fmt::Error);
    assert_eq!(endings.printed(), ["value 1", "failure disk", "failure anything", &renamed]);
}

#[test]
fn another_type_named_result_is_a_plain_value() {
    let (source, endings) = source();
    assert_eq!(source.namesake(), exam::Result(1, 2));
    assert_eq!(endings.printed(), ["value Result(1, 2)"]);
}

#[test]
fn an_error_needs_no_traits() {
    let (source, endings) = source();
    assert!(source.silent() == Err(Silent));
    assert_eq!(endings.printed(), ["failure <not Debug>"]);
}
