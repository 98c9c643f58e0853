use aop_core::prelude::*;

struct Audited;

#[advisable(proxy = "Name")]
trait UnknownKey {}

#[advisable(inherits(Stranger::Item))]
trait NotASupertrait {}

#[advisable]
trait Helpers {
    #[sensitive]
    fn on_method(&self, password: &str);

    fn on_parameter(&self, #[annotate(Audited)] id: u8);

    #[annotate]
    fn empty(&self);

    #[annotate(Audited)]
    fn consumed(self);

    #[boxed_future(Sync)]
    fn wrong_option(&self) -> Reply;

    #[boxed_future]
    fn no_future(&self);
}

type Reply = std::pin::Pin<Box<dyn Future<Output = ()> + Send>>;

#[advisable]
struct NotATrait;

#[advisable]
trait Login {
    fn login(&self, password: &str);
}

#[advisable(name = "login")]
impl Login for u8 {
    fn login(&self, #[sensitive] _password: &str) {}
}

// Using a trait with a mistake adds no errors.
fn proxy(helpers: Box<dyn Helpers>) {
    let _ = ProxyFactory::from_box(helpers).build::<dyn Helpers>();
}

fn main() {}
