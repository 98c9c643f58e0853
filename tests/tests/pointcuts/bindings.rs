use std::sync::Mutex;

use aop_core::prelude::*;

struct Level(u8);
struct Zone(&'static str);

#[annotate(Level(9))]
struct Secret;

#[advisable]
trait Vault: Send + Sync {
    #[annotate(Level(1))]
    fn open(&self, code: u32, name: &str, spare: u32);
    #[annotate(Level(1))]
    fn store(&self, name: String, secret: &Secret);
}

#[annotate(Zone("cellar"))]
struct Steel;

#[advisable]
impl Vault for Steel {
    #[annotate(Level(2))]
    fn open(&self, _: u32, _: &str, _: u32) {}
    fn store(&self, _: String, _: &Secret) {}
}

/// A test in which one before advice notes what it is given, for a call of each method.
macro_rules! binds {
    ($test:ident: $pointcut:literal, ($($name:ident: $type:ty),*) => $note:expr, $expected:expr) => {
        #[test]
        fn $test() {
            static NOTES: Mutex<Vec<String>> = Mutex::new(Vec::new());

            #[aspect]
            struct Watch;

            #[aspect]
            impl Watch {
                #[pointcut("args(first, .., last)")]
                fn ends(first: &u32, last: &u32) {}

                #[pointcut("ends(b, a) && @annotation(level)")]
                fn swapped(level: &Level, a: &u32, b: &u32) {}

                #[before($pointcut)]
                fn note(&self, at: &JoinPoint<'_>, $($name: &$type),*) {
                    NOTES.lock().unwrap().push(format!("{} {:?}", at.method_name(), $note));
                }
            }

            let vault = ProxyFactory::new(Steel).aspect(Watch).build::<dyn Vault>().unwrap();
            vault.open(1, "front", 2);
            vault.store("will".to_owned(), &Secret);
            assert_eq!(*NOTES.lock().unwrap(), $expected);
        }
    };
}

binds!(arguments_bind_by_name_in_any_order:
    "args(code, _, spare)", (spare: u32, code: u32) => (code, spare), ["open (1, 2)"]);

binds!(a_binding_narrows_the_match_to_its_type:
    "args(first, ..)", (first: String) => first, [r#"store "will""#]);

binds!(a_binding_between_gaps_takes_the_first_argument_of_its_type:
    "args(.., number, ..)", (number: u32) => number, ["open 1"]);

binds!(a_binding_after_a_gap_counts_from_the_end:
    "args(.., str, number)", (number: u32) => number, ["open 2"]);

binds!(the_annotation_on_the_impl_wins_over_the_traits:
    "@annotation(level)", (level: Level) => level.0, ["open 2", "store 1"]);

binds!(at_within_and_at_target_bind_the_types_annotation:
    "@within(a) && @target(b) && args(*, *)", (a: Zone, b: Zone) => a.0.len() + b.0.len(), ["store 12"]);

binds!(at_args_binds_the_annotation_on_a_parameters_type:
    "@args(.., level)", (level: Level) => level.0, ["store 9"]);

binds!(named_pointcuts_pass_bindings_on_by_position:
    "swapped(l, x, y)", (x: u32, y: u32, l: Level) => (l.0, x, y), ["open (2, 2, 1)"]);

binds!(a_dropped_binding_still_narrows:
    "ends(_, *)", () => (), ["open ()"]);

binds!(one_named_pointcut_may_be_used_with_different_bindings:
    "ends(x, _) && ends(_, y)", (x: u32, y: u32) => (x, y), ["open (1, 2)"]);

#[test]
fn a_binding_passed_on_as_another_type_is_refused() {
    #[aspect]
    struct Confused;

    #[aspect]
    impl Confused {
        #[before("shop::layers::Layers::by_id(id)")]
        fn note(&self, id: &str) {
            unreachable!("{id}");
        }
    }

    let refusal = ProxyFactory::new(Steel).aspect(Confused).build::<dyn Vault>().err().unwrap();
    assert!(refusal.to_string().contains("`id` is a `&str`, but `by_id` binds a `&u64`"));
}
