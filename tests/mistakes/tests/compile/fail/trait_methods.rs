use aop_core::prelude::*;

#[advisable]
trait Methods: Send + Sync {
    fn create() -> u8;
    fn generic<T>(&self, value: T);
    fn opaque_argument(&self, value: impl Into<u8>);
    fn opaque_result(&self) -> impl Iterator<Item = u8>;
    fn merge(&self, other: &Self);
    fn duplicate(&self) -> Option<Box<Self>>;
    fn counted(self: std::rc::Rc<Self>);
    async fn native(&self);
}

#[advisable]
#[async_trait::async_trait]
trait Rewritten: Send + Sync {
    async fn generic<T: Send>(&self, value: T);
}

// Using the traits adds no errors.
fn proxy(methods: Box<dyn Methods>, rewritten: Box<dyn Rewritten>) {
    let _ = ProxyFactory::from_box(methods).build::<dyn Methods>();
    let _ = ProxyFactory::from_box(rewritten).build::<dyn Rewritten>();
}

trait FnLike<T> {}

#[advisable]
trait NoStandIn {
    fn make(&self) -> impl FnLike<u8>
    where
        Self: Sized;

    fn capture(&self) -> impl Send + use<Self>
    where
        Self: Sized;
}

fn main() {}
