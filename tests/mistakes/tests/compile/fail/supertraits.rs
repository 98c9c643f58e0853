use aop_core::prelude::*;

#[advisable]
trait Cloned: Clone {}

#[advisable]
trait Fixed
where
    Self: Sized,
{
}

#[advisable]
trait Compared: Send + PartialEq {}

#[advisable]
trait Hashed: std::hash::Hash {}

#[advisable]
trait Reads<'a> {}

#[advisable]
trait ReadsAny: for<'a> Reads<'a> {}

trait Plain {
    fn plain(&self);
}

#[advisable]
trait Extended: Plain {}

#[advisable]
trait Tied: Iterator<Item = <Self as Tied>::Row> {
    type Row;
}

fn main() {}
