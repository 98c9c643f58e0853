use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use aop_core::context::{BeanErrorKind, Qualifier};
use aop_core::prelude::*;

use crate::support::{assert_says, builder, here, names, refusal};

trait CompactDisc: Send + Sync {
    fn title(&self) -> &str;
}

#[component]
struct SgtPeppers;

#[component]
impl CompactDisc for SgtPeppers {
    fn title(&self) -> &str {
        "Sgt. Pepper"
    }
}

struct BlankDisc(&'static str);

#[component]
impl CompactDisc for BlankDisc {
    fn title(&self) -> &str {
        self.0
    }
}

fn disc(name: &'static str) -> aop_core::context::BeanBuilder<BlankDisc> {
    BeanDefinition::instance(BlankDisc(name)).named(name)
}

#[component]
struct CDPlayer {
    #[autowired]
    disc: Arc<dyn CompactDisc>,
}

fn stereo() -> aop_core::ContextBuilder {
    builder().import::<CDPlayer>().import::<SgtPeppers>()
}

fn playing(builder: aop_core::ContextBuilder) -> String {
    builder.refresh().unwrap().get::<CDPlayer>().unwrap().disc.title().to_owned()
}

#[test]
fn a_field_gets_the_one_disc() {
    let context = stereo().refresh().unwrap();
    let disc = context.get::<dyn CompactDisc>().unwrap();
    assert!(Arc::ptr_eq(&context.get::<CDPlayer>().unwrap().disc, &disc));
}

#[test]
fn a_constructor_gets_the_one_disc() {
    struct Label(String);

    #[component]
    struct Jukebox {
        label: Label,
    }

    #[component]
    impl Jukebox {
        #[autowired]
        fn new(disc: Arc<dyn CompactDisc>, #[value("${slot:7}")] slot: u8) -> Self {
            Self { label: Label(format!("{slot}: {}", disc.title())) }
        }
    }

    let context = builder().import::<Jukebox>().import::<SgtPeppers>().refresh().unwrap();
    assert_eq!(context.get::<Jukebox>().unwrap().label.0, "7: Sgt. Pepper");
}

#[test]
fn a_second_disc_is_ambiguous_and_both_are_listed() {
    let text = refusal(stereo().register(disc("revolver")));
    assert_says(&text, "but there are 2");
    assert_says(&text, "`sgt_peppers`");
    assert_says(&text, "`revolver`");
}

#[test]
fn primary_settles_it() {
    assert_eq!(playing(stereo().register(disc("revolver").primary())), "revolver");
}

#[test]
fn a_fallback_counts_only_when_it_is_alone() {
    assert_eq!(playing(stereo().register(disc("demo").fallback())), "Sgt. Pepper");
    assert_eq!(playing(builder().import::<CDPlayer>().register(disc("demo").fallback())), "demo");
}

#[test]
fn the_fields_name_settles_it_but_yields_to_primary() {
    assert_eq!(playing(stereo().register(disc("disc"))), "disc");
    assert_eq!(playing(stereo().register(disc("disc")).register(disc("help").primary())), "help");
}

#[test]
fn a_qualifier_matches_a_name_an_alias_or_a_label_and_beats_primary() {
    #[component]
    struct Changer(
        #[autowired(qualifier = "sgt_peppers")] Arc<dyn CompactDisc>,
        #[autowired(qualifier = "sgtPeppers")] Arc<dyn CompactDisc>,
        #[autowired(qualifier = "live")] Arc<dyn CompactDisc>,
    );

    let discs = stereo().register(disc("help").primary()).register(disc("bowl").qualifier("live"));
    let changer = discs.import::<Changer>().refresh().unwrap().get::<Changer>().unwrap();
    let titles = [changer.0.title(), changer.1.title(), changer.2.title()];
    assert_eq!(titles, ["Sgt. Pepper", "Sgt. Pepper", "bowl"]);
}

mod desserts {
    use super::*;

    pub struct Cold;
    pub struct Creamy;
    struct Fruity;

    pub trait Dessert: Send + Sync {
        fn name(&self) -> &'static str;
    }

    #[component]
    #[annotate(Cold, Creamy)]
    struct IceCream;

    #[component]
    impl Dessert for IceCream {
        fn name(&self) -> &'static str {
            "ice cream"
        }
    }

    struct Other(&'static str);

    impl Dessert for Other {
        fn name(&self) -> &'static str {
            self.0
        }
    }

    #[configuration]
    struct Kitchen;

    #[configuration]
    impl Kitchen {
        #[bean]
        #[annotate(Cold, Fruity)]
        fn popsicle() -> Arc<dyn Dessert> {
            Arc::new(Other("popsicle"))
        }

        #[annotate(Creamy, Fruity)]
        #[bean]
        fn trifle() -> Box<dyn Dessert> {
            Box::new(Other("trifle"))
        }
    }

    #[component]
    pub struct Diner {
        #[autowired(qualifier = Cold, qualifier = Creamy)]
        pub first: Arc<dyn Dessert>,
        #[autowired(qualifier = Cold, qualifier = Fruity)]
        pub second: Arc<dyn Dessert>,
        #[autowired(qualifier = Fruity)]
        pub fruity: Vec<Arc<dyn Dessert>>,
    }
}

#[test]
fn two_annotation_qualifiers_must_both_hold() {
    let context = builder().scan(here!(desserts)).refresh().unwrap();
    let diner = context.get::<desserts::Diner>().unwrap();
    assert_eq!((diner.first.name(), diner.second.name()), ("ice cream", "popsicle"));
    assert_eq!(diner.fruity.iter().map(|it| it.name()).collect::<Vec<_>>(), ["popsicle", "trifle"]);
}

#[test]
fn a_closures_argument_can_be_qualified() {
    let title = BeanDefinition::factory(|disc: Arc<dyn CompactDisc>| disc.title().to_owned());
    let context = (builder().register(disc("help")).register(disc("ice").annotate(desserts::Cold)))
        .register(title.qualify(0, Qualifier::annotation::<desserts::Cold>()))
        .refresh();
    assert_eq!(*context.unwrap().get::<String>().unwrap(), "ice");
}

#[component]
struct Rack {
    #[autowired]
    all: Vec<Arc<dyn CompactDisc>>,
    #[autowired]
    sorted: BTreeMap<String, Arc<dyn CompactDisc>>,
    #[autowired]
    hashed: HashMap<String, Lazy<dyn CompactDisc>>,
    #[autowired]
    player: Option<Arc<CDPlayer>>,
    #[cfg(any())]
    #[autowired]
    compiled_out: Arc<Nothing>,
}

#[test]
fn with_no_candidate_an_option_is_none_and_collections_are_empty() {
    let rack = builder().import::<Rack>().refresh().unwrap().get::<Rack>().unwrap();
    assert!(rack.player.is_none() && rack.all.is_empty() && rack.sorted.is_empty());
}

#[test]
fn a_vec_goes_by_order_with_the_unordered_last_and_a_map_by_name() {
    let context = (builder().import::<Rack>().import::<CDPlayer>())
        .register(disc("c").primary())
        .register(disc("a").order(2))
        .register(disc("b").order(-1))
        .refresh()
        .unwrap();
    let rack = context.get::<Rack>().unwrap();
    let titles = |all: &[Arc<dyn CompactDisc>]| all.iter().map(|it| it.title()).collect::<String>();
    assert_eq!(titles(&rack.all), "bac");
    assert_eq!(titles(&context.get_all().unwrap()), "bac");
    assert_eq!(rack.sorted.keys().collect::<Vec<_>>(), ["a", "b", "c"]);
    assert_eq!(rack.hashed["b"].get().unwrap().title(), "b");
    assert!(rack.player.is_some());
}

#[test]
fn a_decorator_is_not_its_own_candidate() {
    #[component(primary)]
    struct Remaster(#[autowired] Arc<dyn CompactDisc>, #[autowired] Vec<Arc<dyn CompactDisc>>);

    #[component]
    impl CompactDisc for Remaster {
        fn title(&self) -> &str {
            self.0.title()
        }
    }

    let context = stereo().import::<Remaster>().refresh().unwrap();
    assert_eq!(context.get::<CDPlayer>().unwrap().disc.title(), "Sgt. Pepper");
    assert_eq!(context.get::<Remaster>().unwrap().1.len(), 1);
}

#[test]
fn a_bean_is_one_instance_under_all_its_traits() {
    trait Source<T>: Send + Sync {
        type Unit;
    }

    #[repository]
    struct Tape(#[allow(dead_code)] u8);

    #[component]
    impl CompactDisc for Tape {
        fn title(&self) -> &str {
            "tape"
        }
    }

    #[component]
    impl Source<u8> for Tape {
        type Unit = f32;
    }

    let context = builder().import::<Tape>().refresh().unwrap();
    let own = Arc::as_ptr(&context.get::<Tape>().unwrap());
    assert!(std::ptr::addr_eq(own, Arc::as_ptr(&context.get::<dyn CompactDisc>().unwrap())));
    let source = context.get::<dyn Source<u8, Unit = f32>>().unwrap();
    assert!(std::ptr::addr_eq(own, Arc::as_ptr(&source)));
}

#[test]
fn names_are_snake_case_and_springs_spelling_works_too() {
    let context = stereo().refresh().unwrap();
    assert_eq!(names(&context), ["cd_player", "sgt_peppers"]);
    assert!(context.get_named::<CDPlayer>("CDPlayer").is_ok());
    assert!(context.get_named::<dyn CompactDisc>("sgtPeppers").is_ok());
}

#[test]
fn a_failed_lookup_says_what_kind_it_is() {
    let context = builder().register(disc("a")).register(disc("b")).refresh().unwrap();
    assert_eq!(context.get::<dyn CompactDisc>().err().unwrap().kind(), BeanErrorKind::Ambiguous);
    assert_eq!(context.get::<String>().unwrap_err().kind(), BeanErrorKind::Missing);
    assert_eq!(context.get_named::<String>("a").unwrap_err().kind(), BeanErrorKind::Missing);
}

#[test]
fn an_override_takes_the_place_and_standing_of_its_bean_in_either_order() {
    let mock = || disc("mock").overrides("revolver");
    let real = || disc("revolver").primary();
    assert_eq!(playing(stereo().register(real()).register(mock())), "mock");
    assert_eq!(playing(stereo().register(mock()).register(real())), "mock");
    assert_eq!(playing(stereo().register(disc("mock").overrides("sgtPeppers"))), "mock");
}

#[test]
fn two_overrides_of_one_bean_clash() {
    let both = [disc("a"), disc("b")].map(|it| it.overrides("sgt_peppers"));
    let builder = both.into_iter().fold(stereo(), |builder, it| builder.register(it));
    assert_says(refusal(builder), "two beans are named `sgt_peppers`");
}

#[test]
fn contexts_share_nothing() {
    let (one, other) = (stereo().refresh().unwrap(), stereo().refresh().unwrap());
    assert!(!Arc::ptr_eq(&one.get::<CDPlayer>().unwrap(), &other.get::<CDPlayer>().unwrap()));
}
