//! Types whose lifetimes do not show in the signature.

use std::borrow::Cow;
use std::fmt;

use aop_core::prelude::*;

use crate::support::Calls;

#[derive(Debug)]
struct Wrapper<'a>(&'a str);

type Text<'a> = &'a str;
type Buffer<'a> = &'a mut Vec<u8>;
type Amount = u32;

#[advisable]
#[allow(mismatched_lifetime_syntaxes)]
trait Reader {
    fn cow(&self, text: Cow<str>) -> String {
        text.into_owned()
    }
    fn show(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("shown")
    }
    fn wrapper(&self, wrapper: &Wrapper) -> usize {
        wrapper.0.len()
    }
    fn alias(&self, text: Text, amount: Amount) -> String {
        format!("{amount} {text}")
    }
    fn fill(&self, buffer: Buffer) {
        buffer.push(1);
    }
    fn lend(&self) -> Cow<str>;
}

impl Reader for String {
    fn lend(&self) -> Cow<'_, str> {
        self.into()
    }
}

#[test]
fn values_with_hidden_lifetimes_pass_through_and_print() {
    let (calls, local, mut buffer) = (Calls::new(), String::from("ab"), Vec::new());
    let reader = calls.watch(String::from("own")).build::<dyn Reader>().unwrap();
    assert_eq!(reader.cow(Cow::Borrowed(&local)), "ab");
    assert_eq!(fmt::from_fn(|f| reader.show(f)).to_string(), "shown");
    assert_eq!(reader.wrapper(&Wrapper(&local)), 2);
    assert!(matches!(reader.lend(), Cow::Borrowed("own")));
    reader.fill(&mut buffer);
    assert_eq!(buffer, [1]);
    let expected = [
        "cow(text: \"ab\")",
        "show(f: <not Debug>)",
        "wrapper(wrapper: Wrapper(\"ab\"))",
        "lend()",
        "fill(buffer: [])",
    ];
    assert_eq!(calls.printed(), expected);
}

#[aspect]
struct Typed(Calls);

#[aspect]
impl Typed {
    #[before("args(text, amount)")]
    fn note(&self, text: &str, amount: &u32) {
        self.0.push(format!("{text}/{amount}"));
    }
}

#[test]
fn advice_binds_through_aliases() {
    let (calls, local) = (Calls::new(), String::from("pears"));
    let factory = ProxyFactory::new(String::new()).aspect(Typed(calls.clone()));
    assert_eq!(factory.build::<dyn Reader>().unwrap().alias(&local, 2), "2 pears");
    assert_eq!(calls.printed(), ["pears/2"]);
}
