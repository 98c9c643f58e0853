//! Fails unless a scan finds the library's components. `.ci/lto` runs it with fat LTO.

use aop::ContextBuilder;
use greeting_library::Reception;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let context = ContextBuilder::bare().scan("greeting_library").refresh()?;
    assert_eq!(context.get::<Reception>()?.welcome(), "hello");
    println!("found {} components in another crate", context.definitions().iter().count());
    Ok(())
}
