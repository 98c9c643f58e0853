use aop_core::prelude::*;

struct Audited;

#[annotate(Audited)]
fn free_function() {}

#[annotate(Audited)]
trait NotAdvisable {}

struct Shop;

impl Shop {
    #[annotate(Audited)]
    fn inherent(&self) {}
}

#[annotate]
struct Empty;

#[annotate(level: 2)]
struct NotAValue;

#[annotate(std::cell::Cell::new(1_u8))]
struct NotShared;

#[advisable]
trait Store {
    fn save(&self);
}

#[advisable]
impl<T> Store for Vec<T> {
    #[annotate(Audited)]
    fn save(&self) {}
}

fn main() {}
