use crate::library::assert_matches;

#[test]
fn a_pattern_without_an_ampersand_matches_owned_or_borrowed() {
    assert_matches(&[
        ("args(Book)", "exclusive owned shared"),
        ("args(str)", "text"),
        ("args(Option<Book>)", "maybe"),
        ("execution(Option<Book> *(..))", "first"),
    ]);
}

#[test]
fn a_pattern_with_an_ampersand_matches_only_that_borrow() {
    assert_matches(&[
        ("args(&Book)", "shared"),
        ("args(&mut Book)", "exclusive"),
        ("args(&'static str)", "text"),
        ("args(&mut *)", "callback exclusive"),
        ("args(Book && !&* && !&mut *)", "owned"),
        ("args(Option<&mut Book> || Vec<&Book> || &&Book)", ""),
    ]);
}

#[test]
fn generic_arguments_are_patterns_and_may_be_left_out() {
    assert_matches(&[
        ("args(Vec)", "books"),
        ("args(Vec<Book>)", "books"),
        ("args(Vec<u8>)", ""),
        ("args(HashMap<String, Vec<u8>>)", "map"),
        ("args(HashMap<.., Vec<!Book>>)", "map"),
        ("args(HashMap<*>)", ""),
        ("args(*<u8>)", "parcel"),
        ("args(Cow<str>) && args(Cow<'_, str>)", "cow"),
        ("execution(* Catalogue<u32>::first())", "first"),
        ("execution(* Catalogue<u8>::first())", ""),
        ("execution(Vec<u32> Catalogue::*())", "keys"),
    ]);
}

#[test]
fn slices_arrays_tuples_and_pointers_are_told_apart() {
    assert_matches(&[
        ("args([u8])", "slice"),
        ("args(&[*])", "slice texts"),
        ("args([&str])", "texts"),
        ("args([u8; 4]) && args([*; _]) && args([*; *])", "array"),
        ("args([u8; 5])", ""),
        ("args((u8, Book))", "pair"),
        ("args((u8,))", "single"),
        ("args((u8, ..))", "pair single"),
        ("args((u8))", ""),
        ("args(*const u8)", "pointer"),
        ("args(*mut u8)", ""),
    ]);
}

#[test]
fn trait_objects_and_functions_match_as_written() {
    assert_matches(&[
        ("args(dyn Bound) && args(Bound) && args(&dyn Bound)", "object"),
        ("args(dyn Book)", ""),
        ("args(Box<dyn Iterator>) && args(Box<dyn Iterator<Item = Book> + Send>)", "stream"),
        ("args(Box<dyn Iterator<Item = u8>>)", ""),
        ("args(dyn FnMut) && args(&mut dyn FnMut(&str) -> bool)", "callback"),
        ("args(dyn FnMut(&str))", ""),
        ("args(fn(&u8, u16)) && args(fn(..) -> *)", "function"),
    ]);
}

#[test]
fn plus_finds_implementors_and_subtraits_in_any_place() {
    assert_matches(&[
        ("args(Printed)", ""),
        ("args(Printed+)", "exclusive object owned shared"),
        ("args(&Printed+)", "object shared"),
        ("args(Vec<Bound+>)", "books"),
        ("execution(Option<Printed+> *())", "first"),
    ]);
}

#[test]
fn a_path_may_be_one_name_or_lack_the_crate() {
    assert_matches(&[
        ("args(Vec<pointcuts::library::Book>)", "books"),
        ("args(Vec<library::Book>)", "books"),
        ("args(Vec<library..Book>)", "books"),
        ("args(Vec<B*k>)", "books"),
        ("args(Vec<lib*::Book>)", ""),
        ("args(Vec<pointcuts::Book>)", ""),
        ("args(Vec<library>)", ""),
    ]);
}

#[test]
fn std_stands_for_core_and_alloc_too() {
    assert_matches(&[
        ("args(std::vec::Vec) && args(alloc::vec::Vec)", "books"),
        ("args(std::option::Option)", "maybe"),
        ("args(core::vec::Vec)", ""),
        ("args(std::collections::..::HashMap)", "map"),
    ]);
}

#[test]
fn identifiers_may_be_raw_or_unicode() {
    assert_matches(&[
        ("execution(* r#type()) && execution(* type())", "type"),
        ("execution(* grö*())", "größe"),
    ]);
}
