(** The steps together, and the goal that a claim sets. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Assigning Cores Cover Lemmas Linear Rewrite Weights.

Inductive step :=
| Paid
| Split (l : literal)
| Part (ns : list positive) (paid : N)
| Rewriting (pivots removed shared : list positive) (children : list child) (nodes : list node)
| Assign (entries : list (literal * literal))
| Autarky (ls : list literal)
| Reweigh (w : weight) (ns : list positive)
| Implied (ls : list literal) (hints : list positive)
| Select (entries : list (positive * positive))
| Core (n : positive) (softs : list positive) (w : N) (c : counting)
| Linear (scale : N) (rows : list (positive * N))
| Cover (order units : list positive).

Definition children_of (top : N) (s : step) (g : goal) : result (list goal) :=
  let one (r : result goal) := let* g' := r in Ok [g'] in
  match s with
  | Paid => require need g =? 0 or "the cost paid does not reach the bound" in Ok []
  | Split l => Ok (split_on top l g)
  | Part ns paid => Ok (part ns paid g)
  | Rewriting pivots removed shared children nodes =>
      rewrite top pivots removed shared children nodes g
  | Assign entries => one (assign top entries g)
  | Autarky ls => one (autarky top ls g)
  | Reweigh w ns => one (reweigh top w ns g)
  | Implied ls hints => one (lemma top ls hints g)
  | Select entries => one (select top entries g)
  | Core n softs w c => one (core top n softs w c g)
  | Linear scale rows => one (linear scale rows g)
  | Cover order units => one (cover order units g)
  end.

Theorem step_sound top s g gs :
  children_of top s g = Ok gs -> beaten top g -> Exists (beaten top) gs.
Proof.
  intros H B. destruct s; unfold children_of in H; passed H;
    eauto using split_sound, part_sound, rewrite_sound, assign_sound, autarky_sound, reweigh_sound,
      lemma_sound, select_sound, core_sound, linear_sound, cover_sound.
  apply N.eqb_eq in Heqb. destruct B as [a [B _]]. lia.
Qed.

(** * The lower bound of a claim *)

Definition root (f : formula) (bound : N) : goal :=
  fold_left (add bound) f (Goal no_clauses 0 bound).

Lemma root_sound f bound : ~ beaten bound (root f bound) -> none_below f bound.
Proof.
  intros unbeaten a F. apply N.nlt_ge. contradict unbeaten. exists a. apply beats_add_all.
  replace (sum (price bound a) f) with (cost a f); [now split|]. clear unbeaten.
  induction f as [|c f IH]; simpl; [easy|]. rewrite IH by (intros d ?; apply F; now right).
  f_equal. specialize (F c (in_eq _ _)). unfold price.
  destruct (weight_of c), (satisfies a c); auto. now discriminate F.
Qed.

(** No assignment costs as much as this, so only an unsatisfiable formula has it as a bound. *)
Definition beyond (f : formula) : N := total (fun c => amount 0 (weight_of c)) f + 1.

Lemma beyond_cost a f : cost a f < beyond f.
Proof.
  unfold beyond. rewrite total_sum. induction f as [|c f IH]; simpl; [easy|].
  destruct (weight_of c), (satisfies a c); simpl; lia.
Qed.

Definition lower_bound (f : formula) (c : claim) : N :=
  match c with Optimum n | Between n _ | AtLeast n => n | Unsatisfiable => beyond f end.

(** * The assignment of a claim, given by its true variables *)

Definition attains (f : formula) (true_variables : list positive) (n : N) : result unit :=
  let true_ := set_of (rev_map Plus true_variables) in
  let false_clauses := only (fun c => negb (satisfies (fun v => mem true_ (Plus v)) c)) f in
  require negb (existsb is_hard false_clauses) or "the assignment falsifies a hard clause" in
  require total (fun c => amount 0 (weight_of c)) false_clauses =? n
    or "the assignment has another cost" in
  Ok tt.

Lemma attains_sound f true_variables n : attains f true_variables n = Ok tt -> attained f n.
Proof.
  unfold attains. cbv zeta. set (a := fun v => mem _ (Plus v)). intros H. passed H.
  rename Heqb into no_hard, Heqb0 into costs. exists a. split.
  - intros c I W. apply not_false_iff_true. intros S.
    apply negb_true_iff, not_true_iff_false in no_hard. apply no_hard, existsb_exists.
    exists c. unfold is_hard. now rewrite in_only, S, W.
  - apply N.eqb_eq in costs as <-. rewrite total_sum. unfold only. clear no_hard.
    rewrite <- (N.add_0_r (cost a f)).
    change 0 with (sum (fun c => amount 0 (weight_of c)) []) at 1.
    generalize (@nil clause). induction f as [|c f IH]; simpl; intros kept; [easy|]. rewrite <- IH.
    destruct (satisfies a c); simpl; destruct (weight_of c); simpl; lia.
Qed.

Definition upper_bound (f : formula) (c : claim) (true_variables : list positive) : result unit :=
  match c with Optimum n | Between _ n => attains f true_variables n | _ => Ok tt end.

Theorem claim_sound f c true_variables : upper_bound f c true_variables = Ok tt ->
  ~ beaten (lower_bound f c) (root f (lower_bound f c)) -> true_of f c.
Proof.
  intros U L%root_sound. destruct c; simpl in *; eauto using attains_sound.
  intros a F%L. pose proof (beyond_cost a f). lia.
Qed.
