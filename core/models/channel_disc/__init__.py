"""A disc cooled by channels that run from its centre to its rim, at a fixed pumping power."""

from core.models.channel_disc.model import ChannelDisc

__all__ = ["ChannelDisc"]
