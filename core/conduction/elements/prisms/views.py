from core.conduction.fields.volume import SolidField as SolidField  # ALIAS
