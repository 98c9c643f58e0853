//! Beans with the signatures that the shop lacks. Their methods are matched and never called.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use aop_core::meta::MethodSite;
use aop_core::prelude::*;
use async_trait::async_trait;

pub struct Cached;
pub struct Rare;

#[annotate(Rare)]
pub struct Book;

#[annotate(Rare)]
pub struct Parcel<T>(pub T);

pub struct Missing;

#[advisable]
pub trait Printed: Send + Sync {}

#[advisable]
pub trait Bound: Printed {}

#[advisable]
impl Printed for Book {}

#[advisable]
impl Bound for Book {}

#[advisable]
pub trait Shelf: Send + Sync {
    fn owned(&self, _: Book) {}
    fn shared(&self, _: &Book) {}
    fn exclusive(&self, _: &mut Book) {}
    fn text(&self, _: &str) {}
    fn texts(&self, _: &[&str]) {}
    fn cow(&self, _: Cow<'_, str>) {}
    fn books(&self, _: Vec<Book>) {}
    fn map(&self, _: HashMap<String, Vec<u8>>) {}
    fn maybe(&self, _: Option<&Book>) {}
    fn parcel(&self, _: &Parcel<u8>) {}
    fn slice(&self, _: &[u8]) {}
    fn array(&self, _: [u8; 4]) {}
    fn pair(&self, _: (u8, Book)) {}
    fn single(&self, _: (u8,)) {}
    fn object(&self, _: &dyn Bound) {}
    fn stream(&self, _: Box<dyn Iterator<Item = Book> + Send>) {}
    fn callback(&self, _: &mut (dyn FnMut(&str) -> bool + Send)) {}
    fn function(&self, _: fn(&u8, u16)) {}
    fn pointer(&self, _: *const u8) {}
    fn r#type(&self) {}
    fn größe(&self) {}
}

#[component(name = "reading room")]
pub struct Oak;

#[component]
impl Shelf for Oak {}

pub type Lookup<T> = Result<T, Missing>;

#[advisable]
#[async_trait]
pub trait Catalogue<K: 'static>: Send + Sync {
    #[annotate(Cached)]
    async fn search(&self) -> Lookup<Vec<Book>> {
        Err(Missing)
    }
    async fn tidy(&self) {}
    fn first(&self) -> Option<&Book> {
        None
    }
    fn keys(&self) -> std::io::Result<Vec<K>> {
        Ok(Vec::new())
    }
    fn burn(&self) -> ! {
        panic!("the catalogue is gone")
    }
}

#[component]
pub struct CardIndex;

#[component]
impl Catalogue<u32> for CardIndex {}

static SITES: LazyLock<Vec<MethodSite>> =
    LazyLock::new(|| shop::join_points_under(module_path!()).unwrap());

/// Each case is a pointcut and the names of the methods that it matches, in alphabetical order.
#[track_caller]
pub fn assert_matches(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let pointcut = crate::parse(text);
        let matching = SITES.iter().filter(|site| pointcut.matches(site));
        let mut names: Vec<_> = matching.map(MethodSite::method_name).collect();
        names.sort_unstable();
        assert_eq!(names.join(" "), *expected, "{text}");
    }
}
