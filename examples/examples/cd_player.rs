//! Wiring a CD player: scanning, autowiring, properties, profiles, hooks and events.
//!
//! Try `cargo run --example cd_player -- --player.volume=11`.

use aop_core::{ApplicationContext, ContextBuilder};
use std::error::Error;

mod sound_system {
    use aop_core::context::EventPublisher;
    use aop_core::prelude::*;
    use std::sync::Arc;

    pub trait CompactDisc: Send + Sync {
        fn title(&self) -> String;
    }

    #[component]
    pub struct SgtPeppers;

    #[component]
    impl CompactDisc for SgtPeppers {
        fn title(&self) -> String {
            "Sgt. Pepper's Lonely Hearts Club Band".into()
        }
    }

    struct BlankDisc(String);

    impl CompactDisc for BlankDisc {
        fn title(&self) -> String {
            self.0.clone()
        }
    }

    #[configuration]
    struct Shelf;

    #[configuration]
    impl Shelf {
        #[bean(profile = "jazz")]
        fn kind_of_blue() -> Arc<dyn CompactDisc> {
            Arc::new(BlankDisc("Kind of Blue".into()))
        }

        #[bean(profile = "party", primary)]
        fn mix(#[value("${mix.title:Party Mix}")] title: String) -> Arc<dyn CompactDisc> {
            Arc::new(BlankDisc(title))
        }
    }

    struct NowPlaying {
        title: String,
        volume: u8,
    }

    #[component]
    pub struct CDPlayer {
        #[autowired]
        disc: Arc<dyn CompactDisc>,
        #[value("${player.volume:5}")]
        volume: u8,
        #[autowired]
        events: EventPublisher,
    }

    #[component]
    impl CDPlayer {
        #[post_construct]
        fn switch_on(&self) {
            println!("  player on");
        }

        pub fn play(&self) -> Result<(), aop_core::BeanError> {
            self.events.publish(NowPlaying { title: self.disc.title(), volume: self.volume })
        }

        #[pre_destroy]
        fn switch_off(&self) {
            println!("  player off");
        }
    }

    #[component]
    struct FrontPanel;

    #[component]
    impl FrontPanel {
        #[event_listener]
        fn show(&self, event: &NowPlaying) {
            println!("  playing {} at volume {}", event.title, event.volume);
        }
    }
}

fn builder() -> ContextBuilder {
    ApplicationContext::builder().scan(module_path!()).args(std::env::args())
}

fn listen(builder: ContextBuilder) -> Result<(), Box<dyn Error>> {
    let context = builder.refresh()?;
    context.get::<sound_system::CDPlayer>()?.play()?;
    Ok(context.close()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("With one disc, the player gets it:");
    listen(builder())?;

    println!("\nThe `jazz` profile adds a second, and the container will not guess:");
    if let Err(ambiguous) = listen(builder().profile("jazz")) {
        println!("{ambiguous}");
    }

    println!("\nThe `party` profile adds a primary one, which settles it:");
    listen(builder().profile("jazz").profile("party"))
}
