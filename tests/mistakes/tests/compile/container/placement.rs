use aop_core::prelude::*;

trait Disc: Send + Sync {
    fn spin(&self) {}
}

trait Unshared {}

#[component]
enum NotAStruct {}

#[component]
struct Generic<T>(T);

#[component]
impl<T: Send + Sync> Disc for Generic<T> {}

#[component]
struct Album;

#[component]
impl Unshared for Album {}

#[component]
impl Disc for Album {
    #[post_construct]
    fn spin(&self) {}
}

impl Album {
    #[pre_destroy]
    fn in_an_unmarked_impl(&self) {}
}

#[bean]
fn outside_a_configuration() -> u8 {
    0
}

struct Unmarked;

#[configuration]
impl Unmarked {}

fn main() {}
