def calls(solver):
    solver.add_soft_lit(1, 2)
    solver.add_soft_lit(-1, 2)
    solver.solve()
    solver.add_soft_lit(1, 1)
    solver.solve()
