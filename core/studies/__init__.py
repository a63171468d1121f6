"""What a user asks for and gets back. A request passes through in one direction:

    Study ─► run ─► commands ─► kinds ─► evaluator ─► checks ─► Result ─► reporting

A command asks the model's kind for designs. The kind chooses each, has the evaluator solve it, and applies its checks.
"""
