//! For people: a prompt, the model, and the reason why a method did not match.

use std::io::{self, BufRead, Write};

use aop_core::Pointcut;
use aop_core::meta::{Annotations, MethodSite};

use crate::answer;
use crate::lines::{self, NOT_UTF8, NotUtf8};

const HELP: &str = "\
Type a pointcut, such as  execution(* get_*(..)) && !bean(sepa)
  why NAME   why the last pointcut did or did not match a bean.method, a bean or a method
  model      list the beans and their methods
  help       show this
  quit       leave";

pub fn run(sites: &[MethodSite], input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    write!(output, "{}\n\n{HELP}\n> ", model(sites))?;
    output.flush()?;
    let mut session = Session { sites, last: None };
    for line in lines::of(input) {
        match line?.as_deref().map(str::trim) {
            Ok("quit" | "exit") => return Ok(()),
            Ok("") => {}
            Ok(line) => writeln!(output, "{}", session.reply(line))?,
            Err(NotUtf8) => writeln!(output, "error: {NOT_UTF8}")?,
        }
        write!(output, "> ")?;
        output.flush()?;
    }
    writeln!(output)
}

struct Session<'a> {
    sites: &'a [MethodSite],
    last: Option<Pointcut>,
}

impl Session<'_> {
    fn reply(&mut self, line: &str) -> String {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("help" | "?", "") => HELP.to_owned(),
            ("model", "") => model(self.sites),
            ("why", name) => self.why(name.trim()),
            _ => match Pointcut::parse(line) {
                Ok(pointcut) => match answer::matched(self.last.insert(pointcut), self.sites) {
                    none if none.is_empty() => "no match; `why NAME` tells the reason".to_owned(),
                    matched => matched,
                },
                Err(error) => format!("error: {error}"),
            },
        }
    }

    fn why(&self, name: &str) -> String {
        let Some(pointcut) = &self.last else { return "type a pointcut first".to_owned() };
        let is_named = |site: &&MethodSite| {
            [site.bean_name(), site.method_name(), &site.to_string()].contains(&name)
        };
        let verdict = |site: &MethodSite| match pointcut.why_not(site) {
            Some(mismatch) => format!("{site}: {mismatch}"),
            None => format!("{site}: matches"),
        };
        let verdicts: Vec<_> = self.sites.iter().filter(is_named).map(verdict).collect();
        if verdicts.is_empty() {
            return "name a bean or a method that `model` lists, as in `why sepa.refund`"
                .to_owned();
        }
        verdicts.join("\n")
    }
}

fn model(sites: &[MethodSite]) -> String {
    let mut lines = Vec::new();
    for bean in sites.chunk_by(|a, b| a.bean_name() == b.bean_name()) {
        let (name, target) = (bean[0].bean_name(), bean[0].target_type());
        lines.push(format!("{name}: {target}{}", marks(bean[0].type_annotations())));
        let mut methods: Vec<_> = bean.iter().collect();
        methods.sort_by_key(|site| site.trait_type().name());
        for of_trait in methods.chunk_by(|a, b| a.trait_type() == b.trait_type()) {
            lines.push(format!("  as {}", of_trait[0].trait_type()));
            for site in of_trait {
                lines.push(format!("    {}{}", site.method(), marks(site.annotations())));
            }
        }
    }
    lines.push(
        "Values are in shop::model, errors in shop::error and annotations in shop::marks.\n\
         Item is in shop::model::stock, and Customer carries @Sensitive."
            .to_owned(),
    );
    lines.join("\n")
}

fn marks(annotations: &Annotations) -> String {
    annotations.iter().map(|mark| format!("  @{}", mark.type_info().short_name())).collect()
}

#[cfg(test)]
mod tests {
    /// The greeting, and then what follows each prompt.
    fn replies(input: &str) -> Vec<String> {
        let mut output = Vec::new();
        super::run(&shop::join_points().unwrap(), input.as_bytes(), &mut output).unwrap();
        String::from_utf8(output).unwrap().split("\n> ").map(str::to_owned).collect()
    }

    #[test]
    fn the_greeting_lists_every_method_with_its_annotations() {
        let greeting = &replies("")[0];
        assert_eq!(greeting.matches("    fn ").count(), 31);
        assert!(greeting.contains("card_gateway: shop::payment::card::CardGateway  @Guarded\n"));
        assert!(greeting.contains("    fn cancel(id: u64)  @Audited\n"));
    }

    #[test]
    fn why_explains_the_last_pointcut_that_parsed() {
        let replies = replies("why ping\nargs() && bean(card*)\nbean(\nwhy ping\nwhy pong\n");
        assert_eq!(replies[1], "type a pointcut first");
        assert_eq!(replies[2], "card_gateway.ping");
        assert!(replies[3].starts_with("error: expected a bean's name"));
        assert_eq!(
            replies[4],
            "card_gateway.ping: matches\n\
             customer_service.ping: `bean(card*)` fails: the bean is named `customer_service`"
        );
        assert!(replies[5].starts_with("name a bean or a method"));
    }

    #[test]
    fn nothing_is_read_after_quit() {
        assert_eq!(replies("quit\nbean(sepa)\n")[1..], [""]);
    }
}
