//! Measures every peer and prints the tables, in Markdown.

mod build_time;
mod measure;
mod tables;

use std::time::Instant;

use aop_benches::{Case, refresh};

const PARTS: [(&str, fn()); 4] = [
    ("calls", tables::calls),
    ("scaling", tables::scaling),
    ("refresh", tables::refresh),
    ("build", build_time::table),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        // For a profiler.
        ["--repeat", case, calls] => Case::named(case).run(calls.parse()?),
        // A process of its own makes the refresh a cold one, as Spring's is.
        ["--refresh", beans] => {
            let start = Instant::now();
            let context = refresh::refresh(beans.parse()?);
            println!("{}", start.elapsed().as_nanos());
            std::mem::forget(context);
        }
        wanted => {
            if let Some(unknown) =
                wanted.iter().find(|it| PARTS.iter().all(|(name, _)| name != *it))
            {
                return Err(
                    format!("`{unknown}` is none of calls, scaling, refresh and build").into()
                );
            }
            for (_, print) in
                PARTS.iter().filter(|(name, _)| wanted.is_empty() || wanted.contains(name))
            {
                print();
                println!();
            }
        }
    }
    Ok(())
}
