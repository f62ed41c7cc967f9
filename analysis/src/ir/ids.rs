//! The ids of the intermediate form. All but [`BodyId`] count within one body.

use crate::collections::id_type;

id_type! {
    /// The main program, then the procedures in textual order.
    BodyId
}

impl BodyId {
    pub(crate) const MAIN: Self = Self::FIRST;
}

id_type! {
    /// The id after the last block stands for the end of the body.
    BlockId
}

id_type! {
    /// One occurrence of an expression. Nodes are in post-order, which is that of evaluation.
    NodeId
}

id_type! {
    /// Equal expressions have one id, unless they are unstable. Operands have lower ids than their
    /// operation.
    ExprId
}

id_type! {
    /// A variable. Two that have one name and different scopes differ.
    Var
}

id_type! {
    /// A function or procedure that a body calls.
    CalleeId
}
