//! A report as a picture. Nodes get made-up ids and labels are escaped, so that no name can be
//! read as syntax.

use std::collections::HashMap;
use std::fmt::{Formatter, Result};

use super::{Report, text};

struct Node {
    lines: [String; 2],
    is_aspect: bool,
}

struct Edge {
    from: usize,
    to: usize,
    is_advice: bool,
}

pub(super) struct Diagram {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl Diagram {
    pub fn of(report: &Report) -> Self {
        // Aspects come first, so that an aspect's position is its node's.
        let (mut nodes, mut by_name) = (Vec::new(), HashMap::new());
        for aspect in &report.aspects {
            by_name.extend(aspect.bean.as_deref().map(|name| (name, nodes.len())));
            let lines = [aspect.short_name.clone(), text::order(aspect.order)];
            nodes.push(Node { lines, is_aspect: true });
        }
        for bean in &report.beans {
            by_name.entry(&bean.name).or_insert_with(|| {
                let lines = [bean.name.clone(), bean.short_type.clone()];
                nodes.push(Node { lines, is_aspect: false });
                nodes.len() - 1
            });
        }
        let mut edges = Vec::new();
        for bean in &report.beans {
            let node = by_name[bean.name.as_str()];
            let needed = bean.dependencies.iter().filter_map(|name| by_name.get(name.as_str()));
            edges.extend(needed.map(|&to| Edge { from: node, to, is_advice: false }));
            edges.extend(bean.advised_by.iter().map(|&from| Edge {
                from,
                to: node,
                is_advice: true,
            }));
        }
        Self { nodes, edges }
    }

    pub fn mermaid(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "flowchart LR")?;
        for (id, node) in self.nodes.iter().enumerate() {
            let [name, detail] = node.lines.each_ref().map(|line| escape(line, "#"));
            match node.is_aspect {
                true => writeln!(f, "  n{id}([\"{name}<br>{detail}\"]):::aspect")?,
                false => writeln!(f, "  n{id}[\"{name}<br>{detail}\"]")?,
            }
        }
        for Edge { from, to, is_advice } in &self.edges {
            writeln!(f, "  n{from} {} n{to}", if *is_advice { "-.->" } else { "-->" })?;
        }
        writeln!(f, "  classDef aspect fill:#fdf0d5,stroke:#b7791f,color:#000")
    }

    pub fn graphviz(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "digraph weave {{\n  rankdir=LR;")?;
        writeln!(f, "  node [shape=box, style=filled, fillcolor=white, fontname=Helvetica];")?;
        for (id, node) in self.nodes.iter().enumerate() {
            // Graphviz decodes entities first and backslash escapes after.
            let [name, detail] =
                node.lines.each_ref().map(|line| escape(&line.replace('\\', "\\\\"), "&#"));
            let style = if node.is_aspect {
                ", style=\"filled,rounded\", fillcolor=\"#fdf0d5\", color=\"#b7791f\""
            } else {
                ""
            };
            writeln!(f, "  n{id} [label=\"{name}\\n{detail}\"{style}];")?;
        }
        for Edge { from, to, is_advice } in &self.edges {
            let style = if *is_advice { " [style=dashed, color=\"#b7791f\"]" } else { "" };
            writeln!(f, "  n{from} -> n{to}{style};")?;
        }
        writeln!(f, "}}")
    }
}

/// Writes all but letters, digits and the plainest punctuation as numeric entities.
fn escape(label: &str, entity_start: &str) -> String {
    let letters: Vec<char> = label.chars().collect();
    let is_word =
        |at: Option<usize>| at.and_then(|at| letters.get(at)).is_some_and(|c| c.is_alphanumeric());
    let escape_one = |(at, &c): (usize, &char)| match c {
        ' ' => c.to_string(),
        // Anywhere else, Markdown in a Mermaid label would read it as emphasis.
        '_' if is_word(at.checked_sub(1)) && is_word(Some(at + 1)) => c.to_string(),
        _ if c.is_alphanumeric() => c.to_string(),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER.to_string(),
        _ => format!("{entity_start}{};", u32::from(c)),
    };
    letters.iter().enumerate().map(escape_one).collect()
}
