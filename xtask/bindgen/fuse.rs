//! Turns each product of four f32 that is only added or subtracted into relaxed SIMD's multiply-add.
//!
//! Compiling for relaxed SIMD would take a build of its own. It would also load all the factors of a
//! long sum before the first product, and a browser then runs out of registers.

use walrus::ir::{
    BinaryOp, Binop, Instr, InstrLocId, InstrSeq, LocalGet, LocalSet, TernOp, TernaryOp,
    VisitorMut, dfs_pre_order_mut,
};
use walrus::{LocalId, Module, ValType};

pub fn fuse(module: &mut Module) {
    let mut fuser = Fuser { spare: [(); 3].map(|()| module.locals.add(ValType::V128)) };
    for (_, function) in module.funcs.iter_local_mut() {
        let entry = function.entry_block();
        dfs_pre_order_mut(&mut fuser, function, entry);
    }
}

struct Fuser {
    /// Locals through which the three values at the top of the stack are reordered.
    spare: [LocalId; 3],
}

impl VisitorMut for Fuser {
    fn start_instr_seq_mut(&mut self, sequence: &mut InstrSeq) {
        let mut out: Vec<Option<Instr>> = Vec::with_capacity(sequence.instrs.len());
        // For each value at the top of the stack that is a product, its place in `out`.
        let mut stack: Vec<Option<usize>> = Vec::new();
        for (instr, _) in sequence.instrs.drain(..) {
            let Instr::Binop(Binop { op }) = instr else {
                match pops_and_pushes(&instr) {
                    Some((pops, pushes)) => {
                        stack.truncate(stack.len().saturating_sub(pops));
                        stack.resize(stack.len() + pushes, None);
                    }
                    None => stack.clear(),
                }
                out.push(Some(instr));
                continue;
            };
            let (right, left) = (stack.pop().flatten(), stack.pop().flatten());
            stack.push(matches!(op, BinaryOp::F32x4Mul).then_some(out.len()));
            let fused = match (op, left, right) {
                (BinaryOp::F32x4Add | BinaryOp::F32x4Sub, _, Some(product)) => {
                    out[product] = None;
                    let [sum, a, b] = self.spare;
                    out.extend([b, a, sum].map(|local| Some(LocalSet { local }.into())));
                    out.extend([a, b, sum].map(|local| Some(LocalGet { local }.into())));
                    let is_added = matches!(op, BinaryOp::F32x4Add);
                    if is_added {
                        TernaryOp::F32x4RelaxedMadd
                    } else {
                        TernaryOp::F32x4RelaxedNmadd
                    }
                }
                (BinaryOp::F32x4Add, Some(product), _) => {
                    out[product] = None;
                    TernaryOp::F32x4RelaxedMadd
                }
                _ => {
                    out.push(Some(instr));
                    continue;
                }
            };
            out.push(Some(TernOp { op: fused }.into()));
        }
        sequence
            .instrs
            .extend(out.into_iter().flatten().map(|instr| (instr, InstrLocId::default())));
    }
}

/// How many values an instruction pops and pushes. Only the instructions that the kernels use
/// between a product and its sum are listed, and any other one prevents fusing across it.
fn pops_and_pushes(instr: &Instr) -> Option<(usize, usize)> {
    use walrus::ir::LoadSimdKind::{Splat32, V128Load32Zero};
    Some(match instr {
        Instr::LocalGet(_) | Instr::Const(_) => (0, 1),
        Instr::LocalTee(_) | Instr::Unop(_) | Instr::Load(_) => (1, 1),
        Instr::LoadSimd(load) if matches!(load.kind, Splat32 | V128Load32Zero) => (1, 1),
        Instr::I8x16Shuffle(_) => (2, 1),
        Instr::V128Bitselect(_) => (3, 1),
        Instr::LocalSet(_) => (1, 0),
        Instr::Store(_) => (2, 0),
        _ => return None,
    })
}
