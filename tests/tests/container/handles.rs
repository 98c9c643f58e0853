use std::sync::Arc;

use aop_core::context::{BeanErrorKind, BeanName, WeakContext};
use aop_core::prelude::*;

use crate::support::{assert_says, builder, refusal};

#[component]
struct Hen {
    #[autowired]
    egg: Lazy<Egg>,
    #[autowired]
    eggs: Provider<Egg>,
    #[autowired]
    this: This<Self>,
}

#[component]
struct Egg(#[autowired] Arc<Hen>);

#[test]
fn lazy_breaks_a_cycle_and_no_handle_leaks_it() {
    let context = builder().import::<Hen>().import::<Egg>().refresh().unwrap();
    let hen = context.get::<Hen>().unwrap();
    assert!(Arc::ptr_eq(&hen.egg.get().unwrap().0, &hen));
    assert!(Arc::ptr_eq(&hen.eggs.get().unwrap().0, &hen.this.get()));
    let weak = Arc::downgrade(&hen);
    drop(context);
    assert_eq!(hen.egg.get().err().unwrap().kind(), BeanErrorKind::Closed);
    drop(hen);
    assert!(weak.upgrade().is_none());
}

#[test]
fn a_lazy_that_could_only_leak_its_prototype_is_refused() {
    let egg = BeanDefinition::factory(Egg).scope("prototype");
    assert_says(refusal(builder().import::<Hen>().register(egg)), "use `Provider<Egg>`");
}

#[test]
fn a_bean_and_its_handles_on_singletons_outlive_the_context() {
    #[component]
    struct Holder(#[autowired] Arc<u8>, #[autowired] Lazy<u8>, #[autowired] Provider<u8>);

    let context = builder().import::<Holder>().register(BeanDefinition::instance(7_u8)).refresh();
    let holder = context.unwrap().get::<Holder>().unwrap();
    assert_eq!([*holder.0, *holder.1.get().unwrap(), *holder.2.get().unwrap()], [7; 3]);
}

#[test]
fn a_bean_can_know_its_name_environment_and_context() {
    #[component(name = "me")]
    struct Aware(#[autowired] BeanName, #[autowired] Environment, #[autowired] WeakContext);

    let context = builder().import::<Aware>().profile("dev").refresh().unwrap();
    let aware = context.get::<Aware>().unwrap();
    assert_eq!(aware.1.active_profiles(), ["dev"]);
    let again = aware.2.upgrade().unwrap().get_named::<Aware>(&aware.0).unwrap();
    assert!(Arc::ptr_eq(&aware, &again));
    drop(context);
    assert!(aware.2.upgrade().is_none());
}

#[test]
fn a_pre_destroy_hook_can_still_use_its_handles_when_the_context_is_dropped() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let user = BeanDefinition::factory(|used: Provider<u8>| used)
        .pre_destroy(move |used| sender.send(*used.get().unwrap()));
    drop(
        builder()
            .register(user)
            .register(BeanDefinition::factory(|| 7_u8).scope("prototype"))
            .refresh(),
    );
    assert_eq!(receiver.try_recv(), Ok(7));
}

#[test]
fn a_unit_test_can_make_a_lazy_with_no_context() {
    assert_eq!(*Lazy::from(Arc::new(7)).get().unwrap(), 7);
}
