use std::sync::Arc;

use aop_core::context::{Bean, BeanErrorKind, Definitions, Fault};
use aop_core::meta::TypeInfo;
use aop_core::prelude::*;

use crate::support::{Trace, assert_says, builder, names, refusal};

type Outcome = Result<(), Vec<Fault>>;

trait Voice: Send + Sync {
    fn say(&self) -> String;
}

struct Words(&'static str);

#[component]
impl Voice for Words {
    fn say(&self) -> String {
        self.0.into()
    }
}

struct Loud(Arc<dyn Voice>);

impl Voice for Loud {
    fn say(&self) -> String {
        self.0.say().to_uppercase()
    }
}

struct AfterInit(fn(&mut Bean<'_>));

impl BeanPostProcessor for AfterInit {
    fn after_init(&self, bean: &mut Bean<'_>) -> Outcome {
        self.0(bean);
        Ok(())
    }
}

fn amplify(bean: &mut Bean<'_>) {
    if let Some(voice) = bean.get::<dyn Voice>() {
        bean.set::<dyn Voice>(Arc::new(Loud(voice)));
        bean.withhold_concrete("it is amplified");
    }
}

fn speaking(processor: fn(&mut Bean<'_>)) -> aop_core::ContextBuilder {
    builder().register(BeanDefinition::instance(Words("hi"))).post_processor(AfterInit(processor))
}

struct Spy(&'static str, i32, Trace);

#[component]
impl BeanPostProcessor for Spy {
    fn order(&self) -> i32 {
        self.1
    }

    fn before_init(&self, bean: &mut Bean<'_>) -> Outcome {
        self.2.push(format!("{} before {}", self.0, bean.name()));
        Ok(())
    }

    fn after_init(&self, bean: &mut Bean<'_>) -> Outcome {
        self.2.push(format!("{} after {}", self.0, bean.name()));
        Ok(())
    }
}

#[test]
fn given_processors_and_those_that_are_beans_run_in_one_order_on_every_instance() {
    let trace = Trace::default();
    let context = (builder().post_processor(Spy("c", 3, trace.clone())))
        .post_processor(Spy("a", 1, trace.clone()))
        .register(BeanDefinition::factory(|| 0_u8).scope("prototype"))
        .register(BeanDefinition::instance(Spy("b", 2, trace.clone())).lazy())
        .refresh()
        .unwrap();
    assert_eq!(trace.take().join(", "), "a before spy, c before spy, a after spy, c after spy");
    for _ in 0..2 {
        context.get::<u8>().unwrap();
        assert_eq!(
            trace.take().join(", "),
            "a before u8, b before u8, c before u8, a after u8, b after u8, c after u8"
        );
    }
}

#[test]
fn dependents_get_the_replacement_and_raw_gets_the_original() {
    #[component]
    struct Listener(
        #[autowired] Arc<dyn Voice>,
        #[autowired] Raw<Words>,
        #[autowired] Raw<dyn Voice>,
    );

    let context = speaking(amplify).import::<Listener>().refresh().unwrap();
    let listener = context.get::<Listener>().unwrap();
    assert_eq!([listener.0.say(), listener.1.say(), listener.2.say()], ["HI", "hi", "hi"]);
    assert_eq!(context.get_raw::<Words>().unwrap().say(), "hi");
    assert_eq!(context.get_raw_named::<dyn Voice>("words").unwrap().say(), "hi");
}

#[test]
fn a_withheld_concrete_type_can_be_neither_fetched_nor_injected() {
    let error = speaking(amplify).refresh().unwrap().get::<Words>().err().unwrap();
    assert_eq!(error.kind(), BeanErrorKind::Withheld);
    let text = refusal(speaking(amplify).register(BeanDefinition::factory(|_: Arc<Words>| 0_u8)));
    for part in ["it is amplified", "`dyn Voice`", "`Raw<Words>`", "`argument 0` of bean `u8`"] {
        assert_says(&text, part);
    }
}

#[test]
fn this_is_bound_to_the_final_view() {
    #[component]
    struct Echo(#[autowired] This<dyn Voice>);

    #[component]
    impl Voice for Echo {
        fn say(&self) -> String {
            "echo".into()
        }
    }

    let context = builder().import::<Echo>().post_processor(AfterInit(amplify)).refresh().unwrap();
    assert_eq!(context.get_raw::<Echo>().unwrap().0.get().say(), "ECHO");
}

#[test]
fn a_new_concrete_value_stands_behind_the_traits_too() {
    let context = speaking(|bean| bean.set(Arc::new(Words("new")))).refresh().unwrap();
    assert_eq!(context.get::<dyn Voice>().unwrap().say(), "new");
}

#[test]
fn the_concrete_value_is_known_unless_it_was_made_as_a_trait_object() {
    let check = |bean: &mut Bean<'_>| {
        let is_known = bean.instance().is_some_and(|it| it.is::<Words>());
        assert_eq!(is_known, bean.name() != "voice", "{}", bean.name());
    };
    let context = (speaking(check)
        .register(BeanDefinition::shared(Arc::new(Words(""))).named("b")))
    .register(BeanDefinition::shared::<dyn Voice>(Arc::new(Words(""))));
    assert_eq!(names(&context.refresh().unwrap()), ["words", "b", "voice"]);
}

#[test]
fn a_promised_trait_is_injectable_and_must_be_supplied() {
    let promising = |processor| {
        (builder().register(BeanDefinition::instance(0_u8)).post_processor(AfterInit(processor)))
            .register(BeanDefinition::factory(|voice: Arc<dyn Voice>| voice.say()))
            .definition_post_processor(|definitions| {
                let id = definitions.named("u8").unwrap().id();
                definitions.get_mut(id).unwrap().promise(TypeInfo::of::<dyn Voice>());
                Ok(())
            })
    };
    let kept = promising(|bean| {
        if bean.name() == "u8" {
            let voice: Arc<dyn Voice> = Arc::new(Words("zero"));
            bean.set_view(TypeInfo::of::<dyn Voice>(), Box::new(voice));
        }
    });
    assert_eq!(*kept.refresh().unwrap().get::<String>().unwrap(), "zero");
    assert_says(refusal(promising(|_| {})), "was promised, but no post-processor set it");
}

#[test]
fn a_view_that_nothing_could_ask_for_or_a_panic_fails_the_refresh() {
    assert_says(refusal(speaking(|bean| bean.set(Arc::new(0_u8)))), "but is not offered");
    assert_says(
        refusal(speaking(|_| panic!("oops"))),
        "a post-processor failed: it panicked: oops",
    );
}

#[test]
fn a_bean_that_fails_after_its_init_is_destroyed() {
    let trace = Trace::default();
    let bean = trace.closing("opened", BeanDefinition::instance(0_u8));
    refusal(builder().register(bean).post_processor(AfterInit(|_| panic!("oops"))));
    assert_eq!(trace.take(), ["destroy opened"]);
}

#[test]
fn a_processors_own_dependency_is_noted() {
    let spy = BeanDefinition::factory(|trace: Arc<Trace>| Spy("s", 0, Trace::clone(&trace)));
    let context = Trace::default().builder().register(spy).refresh().unwrap();
    let notes: Vec<_> = context.definitions().notes().collect();
    assert_eq!(notes.len(), 1);
    assert_says(notes[0], "bean `trace` is built for the post-processor `spy`");
}

#[test]
fn a_definition_post_processor_adds_changes_and_removes_beans() {
    let context = (builder().register(BeanDefinition::instance(Words("old")).named("voice")))
        .register(BeanDefinition::factory(|| 0_u8))
        .definition_post_processor(|definitions| {
            let id = |name| definitions.named(name).unwrap().id();
            let (voice, number) = (id("voice"), id("u8"));
            definitions.get_mut(number).unwrap().set_scope("prototype");
            definitions.remove(voice, "it is old")?;
            definitions.register(BeanDefinition::instance(Words("new")).named("voice"))
        })
        .refresh()
        .unwrap();
    assert_eq!(context.get_named::<dyn Voice>("voice").unwrap().say(), "new");
    assert!(!Arc::ptr_eq(&context.get::<u8>().unwrap(), &context.get::<u8>().unwrap()));
    assert_eq!(context.definitions().left_out().next().unwrap().reason(), "it is old");
}

#[test]
fn prepare_sees_dependencies_and_can_order_beans_but_not_add_them() {
    struct Planner;

    impl BeanPostProcessor for Planner {
        fn prepare(&self, definitions: &mut Definitions) -> Outcome {
            let [trace, first, second] =
                ["trace", "first", "second"].map(|name| definitions.named(name).unwrap().id());
            let needed: Vec<_> = definitions.dependencies(first).map(|it| it.bean()).collect();
            assert_eq!(needed, [trace]);
            assert!(definitions.build_before(second, first));
            assert!(!definitions.build_before(first, second));
            assert!(!definitions.build_before(first, trace));
            assert!(definitions.register(BeanDefinition::instance(0_u8)).is_err());
            Ok(())
        }
    }

    let trace = Trace::default();
    let bean =
        |name| BeanDefinition::factory(move |trace: Arc<Trace>| trace.push(name)).named(name);
    let builder = trace.builder().register(bean("first")).register(bean("second"));
    let context = builder.post_processor(Planner).refresh().unwrap();
    assert_eq!(trace.take(), ["second", "first"]);
    assert!(context.post_processor::<Planner>().is_some());
}
