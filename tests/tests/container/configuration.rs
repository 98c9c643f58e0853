use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use aop_core::prelude::*;

use crate::support::{Trace, builder, names};

struct Pool(Arc<Trace>);

impl Pool {
    fn close(&self) {
        self.0.push("closed");
    }
}

struct Reader(Arc<Pool>);
struct Writer(Arc<Pool>, u32);

#[configuration]
struct Storage {
    #[value("${batch:8}")]
    batch: u32,
    pools_made: AtomicU32,
}

#[configuration]
impl Storage {
    #[bean(post_construct = |pool| pool.0.push("opened"), pre_destroy = Pool::close)]
    fn pool(&self, trace: Arc<Trace>) -> std::io::Result<Pool> {
        self.pools_made.fetch_add(1, Ordering::Relaxed);
        Ok(Pool(trace))
    }

    #[bean(name = "replica", alias = "follower")]
    fn reader(pool: Arc<Pool>) -> anyhow::Result<Arc<Reader>> {
        Ok(Arc::new(Reader(pool)))
    }

    #[bean]
    fn batch_writer(&self, pool: Arc<Pool>) -> Writer {
        Writer(pool, self.batch)
    }

    #[cfg(any())]
    #[bean]
    fn compiled_out() -> Nothing {}
}

#[test]
fn two_bean_functions_share_the_third() {
    let context = Trace::default().builder().import::<Storage>().refresh().unwrap();
    let reader = context.get_named::<Reader>("follower").unwrap();
    let writer = context.get_named::<Writer>("batchWriter").unwrap();
    assert!(Arc::ptr_eq(&reader.0, &writer.0));
    assert_eq!(context.get::<Storage>().unwrap().pools_made.load(Ordering::Relaxed), 1);
    assert_eq!(writer.1, 8);
}

#[test]
fn a_bean_function_can_name_hooks_for_a_foreign_type() {
    let trace = Trace::default();
    trace.builder().import::<Storage>().refresh().unwrap().close().unwrap();
    assert_eq!(trace.take(), ["opened", "closed"]);
}

#[test]
fn a_returned_type_brings_its_traits_and_hooks() {
    trait Light: Send + Sync {}
    struct Lamp(Arc<Trace>);

    #[component]
    impl Light for Lamp {}

    #[component]
    impl Lamp {
        #[post_construct]
        fn switch_on(&self) {
            self.0.push("on");
        }
    }

    #[configuration]
    struct Room;

    #[configuration]
    impl Room {
        #[bean]
        fn lamp(trace: Arc<Trace>) -> Lamp {
            Lamp(trace)
        }
    }

    let trace = Trace::default();
    assert!(trace.builder().import::<Room>().refresh().unwrap().get::<dyn Light>().is_ok());
    assert_eq!(trace.take(), ["on"]);
}

#[configuration(import(Shared, Right))]
struct Left;

#[configuration(import(Shared, Left))]
struct Right;

#[configuration(import(Shared), profile = "extra")]
struct Extra;

#[configuration]
struct Shared;

#[configuration]
impl Shared {
    #[bean]
    fn answer() -> u8 {
        42
    }
}

#[test]
fn imports_count_once_even_in_a_circle() {
    let context = builder().import::<Left>().import::<Shared>().refresh().unwrap();
    assert_eq!(names(&context), ["left", "shared", "right", "answer"]);
}

#[test]
fn a_configuration_that_is_off_takes_its_imports_and_beans_with_it() {
    let context = builder().import::<Extra>().refresh().unwrap();
    let left_out: Vec<_> = context.definitions().left_out().map(|it| it.name()).collect();
    assert_eq!((names(&context), left_out), (vec![], vec!["extra", "shared", "answer"]));

    let context = builder().import::<Extra>().import::<Right>().refresh().unwrap();
    assert_eq!(*context.get::<u8>().unwrap(), 42);
}

#[test]
fn a_function_may_return_its_own_configuration_type() {
    #[configuration]
    struct Mirror;

    #[configuration]
    impl Mirror {
        #[bean]
        fn image() -> Self {
            Self
        }
    }

    assert_eq!(names(&builder().import::<Mirror>().refresh().unwrap()), ["mirror", "image"]);
}
