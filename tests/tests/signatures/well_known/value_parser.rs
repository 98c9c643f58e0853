//! The shape of clap's `AnyValueParser`: a method named `type_id`, and one that boxes a clone.

use std::ffi::OsStr;

use aop_core::prelude::*;

use crate::support::Calls;

trait Typed: Clone + Send + Sync + 'static {
    type Value: ToString;
    fn typed(&self, text: &OsStr) -> Self::Value;
}

#[advisable]
trait Reader: Send + Sync + 'static {
    fn read(&self, flag: Option<&String>, text: &OsStr) -> Result<String, ()>;
    fn type_id(&self) -> &'static str;
    fn choices(&self) -> Option<Box<dyn Iterator<Item = String> + '_>>;
    fn twin(&self) -> Box<dyn Reader>;
}

impl<V: ToString, P: Typed<Value = V>> Reader for P {
    fn read(&self, _: Option<&String>, text: &OsStr) -> Result<String, ()> {
        Ok(self.typed(text).to_string())
    }
    fn type_id(&self) -> &'static str {
        std::any::type_name::<V>()
    }
    fn choices(&self) -> Option<Box<dyn Iterator<Item = String> + '_>> {
        None
    }
    fn twin(&self) -> Box<dyn Reader> {
        Box::new(self.clone())
    }
}

#[derive(Clone)]
struct Length;

impl Typed for Length {
    type Value = usize;
    fn typed(&self, text: &OsStr) -> usize {
        text.len()
    }
}

#[test]
fn a_value_parser_is_advised() {
    let calls = Calls::new();
    let reader = calls.watch(Length).build::<dyn Reader>().unwrap();
    assert_eq!(reader.read(None, "abc".as_ref()).unwrap(), "3");
    assert_eq!(reader.twin().type_id(), "usize");
    assert!(reader.choices().is_none());
    assert_eq!(calls.names(), ["read", "twin", "choices"]);
}
