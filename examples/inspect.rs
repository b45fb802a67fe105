//! Shows what each algorithm makes of a short text.
//!
//! `cargo run --example inspect -- ABRAKADAKABRA`
//!
//! The two graphs at the end are in Graphviz's language: paste one into `dot -Tsvg`.

use huffziv::huffman::{Codebook, Histogram, Node, Tree};
use huffziv::lz77::{Token, Tokenizer};
use huffziv::{lz78, lzw};
use std::io::{self, Write};

/// A byte as a quoted Graphviz label.
fn label(byte: u8) -> String {
    format!("{:?}", byte.escape_ascii().to_string())
}

fn print_tree(out: &mut impl Write, tree: &Tree) -> io::Result<()> {
    writeln!(out, "\ndigraph huffman_tree {{")?;
    for (index, node) in tree.nodes().iter().enumerate() {
        match *node {
            Node::Leaf(symbol) => {
                writeln!(out, "  {index} [shape=box, label={}];", label(symbol as u8))?
            }
            Node::Inner { zero, one } => {
                writeln!(out, "  {index} [shape=point];")?;
                writeln!(
                    out,
                    "  {index} -> {} [label=0];\n  {index} -> {} [label=1];",
                    zero.index(),
                    one.index()
                )?;
            }
        }
    }
    writeln!(out, "}}")
}

fn print_trie(out: &mut impl Write, text: &[u8]) -> io::Result<()> {
    writeln!(out, "\ndigraph lz78_trie {{")?;
    for (child, word) in (1..).zip(lz78::codewords(text)) {
        if let Some(byte) = word.byte {
            writeln!(out, "  {} -> {child} [label={}];", word.index, label(byte))?;
        }
    }
    writeln!(out, "}}")
}

fn print_list(
    out: &mut impl Write,
    title: &str,
    items: impl Iterator<Item = String>,
) -> io::Result<()> {
    writeln!(out, "\n{title}\n  {}", items.collect::<Vec<_>>().join(" "))
}

fn main() -> io::Result<()> {
    let text = std::env::args_os().nth(1).unwrap_or("ABRAKADAKABRA".into()).into_encoded_bytes();
    let out = &mut io::stdout().lock();

    let histogram = Histogram::of(&text);
    let book = Codebook::from_histogram(&histogram);
    writeln!(out, "Huffman codebook: byte, count, code")?;
    for (symbol, code) in book.iter() {
        let byte = (symbol as u8).escape_ascii().to_string();
        writeln!(out, "  {byte:4} {:4}  {code}", histogram.counts()[usize::from(symbol)])?;
    }
    let tokens = Tokenizer::default().tokens(&text).map(|token| match token {
        Token::Literal(byte) => byte.escape_ascii().to_string(),
        Token::Match(found) => format!("({},{})", found.distance, found.length),
    });
    print_list(out, "LZ77 tokens: literals and (distance,length)", tokens)?;
    print_list(out, "LZW codes", lzw::codes(&text).map(|code| code.to_string()))?;
    print_list(out, "LZ78 codewords", lz78::codewords(&text).map(|word| word.to_string()))?;
    print_tree(out, &book.to_tree())?;
    print_trie(out, &text)
}
