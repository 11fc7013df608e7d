//! Splits the solver into a first module and the rest, which `src/on_demand.rs` guards.
//!
//! The first module calls the rest through a table, which the rest fills as it starts. The rest
//! imports all that the two share from the first: memory, tables, globals and functions.

use std::collections::HashSet;

use walrus::ir::Value;
use walrus::{
    ConstExpr, ElementItems, ElementKind, ExportItem, FunctionBuilder, FunctionId, FunctionKind,
    GlobalKind, ImportKind, ImportedFunction, Module, RefType, passes::gc,
};

const FIRST: &str = "first";
const TABLE: &str = "rest";

/// Both arguments are the same module, with its functions' names.
pub fn split(first: &mut Module, rest: &mut Module) {
    call_through_table(first);
    // The rest reaches JavaScript through the first module, which so has to keep all its imports.
    let imports = first.funcs.iter().filter(|own| matches!(own.kind, FunctionKind::Import(_)));
    let roots: Vec<_> = imports.map(|own| first.exports.add("", own.id())).collect();
    gc::run(first);
    roots.into_iter().for_each(|root| first.exports.delete(root));
    import_from(first, rest);
    gc::run(rest);

    let imported: HashSet<&str> = rest.imports.iter().map(|import| &import.name[..]).collect();
    let functions = first.funcs.iter().map(|own| (name('f', own.id().index()), own.id().into()));
    let globals = first.globals.iter().map(|own| (name('g', own.id().index()), own.id().into()));
    let tables = first.tables.iter().map(|own| (name('t', own.id().index()), own.id().into()));
    let memories = first.memories.iter().map(|own| (name('m', own.id().index()), own.id().into()));
    let items: Vec<(String, ExportItem)> =
        functions.chain(globals).chain(tables).chain(memories).collect();
    for (name, item) in items.into_iter().filter(|(name, _)| imported.contains(&name[..])) {
        first.exports.add(&name, item);
    }
}

fn name(kind: char, index: usize) -> String {
    format!("{kind}{index}")
}

/// Where the rest begins. The mesh readers are behind the guard too, but are called by pointer,
/// so no call leads to them.
fn entries(module: &Module) -> Vec<FunctionId> {
    let is_pointed_at = |id| {
        let mut lists = module.elements.iter().map(|element| &element.items);
        lists.any(|items| matches!(items, ElementItems::Functions(all) if all.contains(&id)))
    };
    let is_entry = |function: &&walrus::Function| {
        let name = function.name.as_deref().unwrap_or_default();
        let is_reader = name.contains("2io7formats") && name.contains("4read");
        name.contains("9on_demand10split_here") || is_reader && is_pointed_at(function.id())
    };
    module.funcs.iter().filter(is_entry).map(walrus::Function::id).collect()
}

fn call_through_table(first: &mut Module) {
    let entries = entries(first);
    let table = first.tables.add_local(false, entries.len() as u64, None, RefType::FUNCREF);
    first.exports.add(TABLE, table);
    for (slot, &entry) in (0..).zip(&entries) {
        let ty = first.funcs.get(entry).ty();
        let (params, results) = first.types.params_results(ty);
        let (params, results) = (params.to_vec(), results.to_vec());
        let arguments: Vec<_> = params.iter().map(|&param| first.locals.add(param)).collect();
        let mut builder = FunctionBuilder::new(&mut first.types, &params, &results);
        let mut body = builder.func_body();
        for &argument in &arguments {
            body.local_get(argument);
        }
        body.i32_const(slot).call_indirect(ty, table);
        first.funcs.get_mut(entry).kind = FunctionKind::Local(builder.local_func(arguments));
    }
}

fn import_from(first: &Module, rest: &mut Module) {
    let entries = entries(rest);
    let Module { funcs, globals, tables, memories, imports, exports, elements, .. } = rest;
    let kept: HashSet<usize> = first.funcs.iter().map(|own| own.id().index()).collect();
    imports
        .iter()
        .map(|own| own.id())
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|id| imports.delete(id));
    exports
        .iter()
        .map(|own| own.id())
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|id| exports.delete(id));
    elements
        .iter()
        .map(|own| own.id())
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|id| elements.delete(id));
    let mut import = |kind, index, item: ImportKind| imports.add(FIRST, &name(kind, index), item);

    for function in funcs.iter_mut().filter(|own| !entries.contains(&own.id())) {
        let (id, ty) = (function.id(), function.ty());
        if kept.contains(&id.index()) {
            let import = import('f', id.index(), id.into());
            function.kind = FunctionKind::Import(ImportedFunction { import, ty });
        }
    }
    for id in globals.iter().map(|own| own.id()).collect::<Vec<_>>() {
        globals.get_mut(id).kind = GlobalKind::Import(import('g', id.index(), id.into()));
    }
    for table in tables.iter_mut() {
        table.import = Some(import('t', table.id().index(), table.id().into()));
        table.elem_segments.clear();
    }
    for memory in memories.iter_mut() {
        memory.import = Some(import('m', memory.id().index(), memory.id().into()));
        memory.data_segments.clear();
    }
    rest.start = None;

    let count = entries.len() as u64;
    let (table, _) = rest.add_import_table(FIRST, TABLE, false, count, None, RefType::FUNCREF);
    let offset = ConstExpr::Value(Value::I32(0));
    let kind = ElementKind::Active { table, offset };
    let element = rest.elements.add(kind, ElementItems::Functions(entries));
    rest.tables.get_mut(table).elem_segments.insert(element);
}
